"""A server of this process's own, and the way to it."""
