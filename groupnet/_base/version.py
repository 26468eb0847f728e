"""The version of groupnet."""

VERSION = "0.1.0"
