"""The names that all rule files use. Their logic is in scripts/codeferry/workflow/."""

from codeferry.records import steps
from codeferry.workflow import start
from codeferry.workflow.wiring.common.arguments import options, untracked
from codeferry.workflow.fingerprints import code, language_code
from codeferry.workflow.reruns import track_reruns
from codeferry.workflow.snakemake_api import Snakemake
from codeferry.workflow.wiring.common.models import Models
from codeferry.workflow.site.sandboxes import Sandboxes
from codeferry.workflow.wiring.common.shards import Shards
from codeferry.workflow.site.resources import CORE, TRAINING, Site

start.spare_the_user_flags(workflow)
settings = start.settings_or_exit(config, workflow)
reruns = track_reruns(Snakemake(workflow), settings.results)
site = Site(settings.cluster, start.on_cluster(workflow))
sandboxes = Sandboxes(settings, site.on_cluster)
models = Models(settings, site)
shards = Shards(settings)

RESULTS = settings.results
LOGS = RESULTS / "logs"
LANGUAGES = sandboxes.languages()

shell.prefix(start.shell_prefix(workflow, settings))


onstart:
    start.exit_unless_ready(workflow, sandboxes)
    start.speed_up_local_jobs(workflow)


wildcard_constraints:
    group=r"\d+",
    language=r"[^/]+",
    part=r"\d+",
    round=r"[^/]+",
    shard=r"\d+",
    variant=r"(variants/[^/]+/)?",
