# MultiPL-T's experiments, on top of configs/paper.yaml. docs/claims.md has the command for each.
# The numbers of GPUs are for ones of 80 GB.
variants:
  unvalidated: {translation: {keep: all}}
  undeduplicated: {dedup: {method: none}}
  # About 1,000 of the paper's 133,168 functions, and the same ones in both.
  with-source: {translation: {share: 0.0075, rounds: []}}
  without-source: {translation: {share: 0.0075, rounds: [], show_source: false}}

experiments:
  models:
    starcoderbase-1b: {name: bigcode/starcoderbase-1b}
    starcoderbase-15b:
      name: bigcode/starcoderbase
      revision: 88ec5781ad071a9d9e925cd28f327dea22eb5188   # As in paper.yaml, so one download serves.
      training: &large
        {epochs: 10, batch_size: 32, learning_rate: 2.0e-5, gradient_checkpointing: true, gpus: 8}
    starcoder2-15b: {name: bigcode/starcoder2-15b, training: *large}
    deepseek-coder-33b:
      name: deepseek-ai/deepseek-coder-33b-base
      gpus: 2
      # docs/cluster.md says what this main memory holds.
      training: &largest {<<: *large, offload: true, memory_gb: 950}
    codellama-34b:
      name: codellama/CodeLlama-34b-hf
      gpus: 2
      training: *largest
    codellama-70b:
      name: codellama/CodeLlama-70b-hf
      gpus: 4
      training: {<<: *largest, memory_gb: 1500}

    # The authors' tuned models, at the commits that their repository evaluates.
    published-1b:
      name: nuprl/MultiPL-T-StarCoderBase_1b
      tokenizer: bigcode/starcoderbase-1b
      revisions:
        lua: 03fc93fa66ce3f3495402f5d1195aaa24d3af6e8
        racket: 2cdc541bee1db4da80c0b43384b0d6a0cacca5b2
        ocaml: dfaca6cad71dfcd8ffb299da977bc0533ca792fc
        julia: f0fa65e5f6ec51ac38e526bf1bc8e64e43617313
        r: 448c85dcb618982a0cc3631b0b583911665c1687
    published-15b:
      name: nuprl/MultiPL-T-StarCoderBase_15b
      tokenizer: bigcode/starcoderbase
      revisions:
        lua: 6069aa54dd554404dd18fccdf5dedd56b8088e74
        racket: f0c77c06482f436f469007f20d731cb9dd73d609
        ocaml: e7babda985786810707200ff885df6105de7dc56
        julia: a08675ca659a16a0a37021a2ab74200c9e5a4966
        r: f811f0b0c0730f7964a53fd05d26235487b0277e
    published-33b:
      name: nuprl/MultiPL-T-DeepSeekCoder_33b
      tokenizer: deepseek-ai/deepseek-coder-33b-base
      chat: false
      gpus: 2

    # Other people's tunings of the same base models. All are prompted as base models, as ours are.
    starcoder-15b: {name: bigcode/starcoder, chat: false}
    octocoder-15b: {name: bigcode/octocoder, chat: false}
    wizardcoder-15b: {name: WizardLMTeam/WizardCoder-15B-V1.0, chat: false}
    deepseek-coder-33b-instruct: {name: deepseek-ai/deepseek-coder-33b-instruct, chat: false, gpus: 2}

    # The last checkpoints of the experiment `tuning`, to be evaluated in other languages.
    tuned-on-lua: {name: "{results}/tuned/starcoderbase-1b/translations/lua/last", chat: false}
    tuned-on-racket: {name: "{results}/tuned/starcoderbase-1b/translations/racket/last", chat: false}
    tuned-on-ocaml: {name: "{results}/tuned/starcoderbase-1b/translations/ocaml/last", chat: false}

  training_sets:
    translations: {}
    25k: {items: 25000}
    unvalidated: {variant: unvalidated}
    undeduplicated: {variant: undeduplicated}
    python: {python: true}
    stack:
      corpora: &stack
        lua: {source: bigcode/the-stack-dedup, files: data/lua/*.parquet}
        ocaml: {source: bigcode/the-stack-dedup, files: data/ocaml/*.parquet}
        # The Stack's own Racket is mostly documentation.
        racket: {source: bigcode/the-stack-dedup, files: data/scheme/*.parquet}
      training: {epochs: 3}
    stack-matched: {corpora: *stack, as_large_as: translations, training: {epochs: 6}}
    # Half our items and half natural code, by size.
    with-natural-code:
      corpora:
        lua: ["{results}/datasets/lua", "{results}/training-sets/stack-matched/lua.jsonl.gz"]
        racket: ["{results}/datasets/racket", "{results}/training-sets/stack-matched/racket.jsonl.gz"]
        ocaml: ["{results}/datasets/ocaml", "{results}/training-sets/stack-matched/ocaml.jsonl.gz"]
    published:
      corpora: &published
        lua: {source: nuprl/MultiPL-T, files: data/lua-*}
        racket: {source: nuprl/MultiPL-T, files: data/racket-*}
        ocaml: {source: nuprl/MultiPL-T, files: data/ocaml-*}
        julia: {source: nuprl/MultiPL-T, files: data/julia-*}
        r: {source: nuprl/MultiPL-T, files: data/r-*}
    seeds: {corpora: *published, items: 78}
    self-instruction:
      self_instruction: {model: starcoderbase-15b, seeds: seeds, rounds: 5, samples: 2000}
      items: 5000

  comparisons:
    languages:
      models: [starcoderbase-15b]
      training_sets: []
      languages:
        [python, lua, racket, ocaml, julia, r, cpp, csharp, go, java, javascript, php, rust, typescript,
         ruby, perl, bash, d, scala]
      benchmarks: [humaneval]
    tuning:
      models: [starcoderbase-1b, starcoderbase-15b]
      benchmarks: [humaneval, mbpp]
    code-llama:
      models: [codellama-34b, codellama-70b]
      benchmarks: [humaneval]
    newer-models:
      models: [starcoder2-15b, deepseek-coder-33b]
      languages: [racket]
      benchmarks: [humaneval]
    other-tunings:
      models: [starcoderbase-15b, published-15b, starcoder-15b, octocoder-15b, wizardcoder-15b]
      <<: &others {training_sets: [], benchmarks: [humaneval], departures: [choice of models]}
    other-tunings-33b:
      <<: *others
      models: [deepseek-coder-33b, published-33b, deepseek-coder-33b-instruct]
      languages: [racket]
    natural-code:
      <<: &small {models: [starcoderbase-1b], benchmarks: [humaneval], languages: [lua, racket, ocaml]}
      training_sets: [stack]
    natural-code-matched: {<<: *small, training_sets: [stack-matched]}
    subset: {<<: *small, training_sets: [25k]}
    self-instruction:
      <<: *small
      training_sets: [self-instruction]
      languages: [racket]
      departures: [seed programs]
    no-validation: {<<: *small, training_sets: [translations, unvalidated], languages: [racket]}
    no-deduplication: {<<: *small, training_sets: [translations, undeduplicated], languages: [lua]}
    python-source: {<<: *small, training_sets: [python], languages: [python]}
    prompts: {variants: [with-source, without-source], languages: [lua, racket, ocaml]}
    published-data: {models: [starcoderbase-1b], training_sets: [published], benchmarks: [humaneval]}
    published-models: {models: [published-1b, published-15b], training_sets: [], benchmarks: [humaneval]}
    # The paper raises these two questions, and leaves them open.
    with-natural-code:
      <<: *small
      training_sets: [translations, with-natural-code]
      departures: &open [an experiment that it leaves open]
    forgetting:
      models: [starcoderbase-1b, tuned-on-lua, tuned-on-racket, tuned-on-ocaml]
      training_sets: []
      languages: [python, javascript, java, lua, racket, ocaml, julia, r]
      benchmarks: [humaneval]
      departures: *open
    style:
      <<: *small
      languages: [racket]
      style:
        sheets: []
        rubric:
          dangling parentheses: 0.5
          overlong line: 1
          car or cdr: 0.5
          cond without square brackets: 0.5
          vague local names: 0.5
          let not at the start of a body: 1
          nested let or define: 2
          needless let* or letrec: 1
          useless local variable: 1
          repeats what a helper would name: 1
          nested if in place of cond: 2
          if that gives true or false: 1
          loop in place of recursion: 3
