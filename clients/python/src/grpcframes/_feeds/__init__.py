"""Streams of fixes that outlive their connection."""
