# MultiPL-T's final version: The Stack, five languages, and none of our savings. StarCoder writes
# the tests, and StarCoderBase translates. The corpus and both models need a token (`hf auth login`).
# docs/differences.md lists what still differs. Add preprint.yaml for one model that does both.
corpus:
  source: bigcode/the-stack-dedup
  files: data/python/*.parquet
  revision: 17cad72c886a2858e08d4c349a00d6466f54df63
  parts: 144
languages: [lua, racket, ocaml, julia, r]
model:
  name: bigcode/starcoderbase
  revision: 88ec5781ad071a9d9e925cd28f327dea22eb5188
  end_early: false

extraction:
  paper_filters: true
tests:
  model: {name: bigcode/starcoder, chat: false, end_early: false}
  samples: 5
  rounds: []
  doctests: false
  strengthen: false
  wide_tests: 0
  line_coverage: 0.9
translation:
  samples: 50
  rounds: []
  own_documentation: false
dedup:
  method: groups
  pair_chance: 0.35   # The final version draws more rounds of groups for more items.
  source_threshold: null

evaluation:
  samples: 20
  temperature: 0.2
  k: [1]
  benchmarks:
    humaneval: {source: humaneval}
    mbpp: {source: mbpp}

shards: 64
gpu_jobs: 16
cluster:
  cpus: 8
  memory_gb_per_gpu: 80
