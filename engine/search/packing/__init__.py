"""From a week to the records that the kernels work on."""
