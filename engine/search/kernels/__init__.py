"""The compiled search.

Times are whole minutes from the start of the week, distances are kilometres, and costs are weighted.
Places, trucks and requests are indices, never the user's ids. No kernel allocates: callers own all buffers.
"""
