"""Why a request is not served."""
