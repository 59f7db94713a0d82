"""What the benchmarks' commands share."""

import argparse
import time


def parser_for(docstring):
    return argparse.ArgumentParser(
        description=docstring, formatter_class=argparse.RawDescriptionHelpFormatter
    )


def cpu_timed(work, *arguments):
    """Its result, and the processor's seconds."""
    began = time.process_time()
    return work(*arguments), time.process_time() - began
