"""Intercomparisons (ISO/IEC 17043): those that we run, and those in which we take part."""
