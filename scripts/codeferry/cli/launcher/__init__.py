"""Starts a local run's jobs as forks of one process, so that only the first pays for the imports.

It schedules nothing. Snakemake runs a rule's shell line as ever, and `codeferry` in that line is
the client. Without a server, the client becomes the plain command.
"""
