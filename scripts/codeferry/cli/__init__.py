"""The `codeferry` command, and the commands that concern a whole run."""

from codeferry.cli.main import main

__all__ = ["main"]

COMMANDS = {
    "run": ("run.run", "Run the workflow, with Snakemake's options."),
    "init": ("run.init", "Write a config with every setting explained."),
    "replay": ("replay.replay", "Make an archive's data sets again, and compare them."),
    "doctor": ("doctor.doctor", "Say what a run would lack, and how to get it."),
    "new-language": ("new_language.new_language", "Write a language's folder to start from."),
}
RULE_COMMANDS = {
    "check-demo": ("check_demo.check_demo", "Compare a run of the demo with what it should give."),
    "launch-jobs": ("launcher.server.launch_jobs", "Start a local run's jobs as forks."),
}
