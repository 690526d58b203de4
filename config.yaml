# codeferry's settings, each at its default. As they stand, they run the demo.
# Change them here, with `--config KEY=VALUE`, or with `--configfile FILE`. Only the steps that
# a change touches run again. You may delete any setting that you leave at its default.

# The Python code to translate: a folder, a table with a column `content`, an archive or a hub
# data set. A table of functions that have `tests` gets no tests from the model. See
# docs/corpus.md.
corpus: demo/corpus
# To set more, replace that line with the keys that you need of these:
# corpus:
#   # A folder, a file, a glob or a hub data set (`owner/name`): docs/corpus-files.md.
#   source: SOURCE
#   # Which files of a hub data set to read, as a glob. Default: all of its default subset.
#   files: null
#   # The commit, tag or branch of a hub data set. Default: the latest.
#   revision: null
#   # How many jobs share the files, to download them and to extract their functions.
#   parts: 1
#   # The column of a table that holds the code. Default: `content`, `code` or the like.
#   content_column: null
#   # The column that names each row's function. Default: `entrypoint` or `entry_point`, if any.
#   entrypoint_column: null
#   # The column that holds each row's tests. Default: `tests`, `test` or `test_list`, if any.
#   tests_column: null

# The target languages, by name or by the path of a folder of your own: `[lua, ./mylang]`. Unset:
# Lua, Racket and OCaml, and Julia and R where they are installed.
languages: null

# The model that writes tests and translations: one on the hub, in a folder or on a server, or
# stored replies, as in the demo. `tests` and `translation` may name their own. See
# docs/models.md.
model: demo/replies.jsonl
# To set more, replace that line with the keys that you need of these:
# model:
#   # A model on the hub, in a folder or on the server; or stored replies (table or journal).
#   name: NAME
#   # What runs a model from the hub or a folder. `auto` is vLLM if that can start. Choices: `auto`,
#   # `vllm`, `transformers`.
#   backend: auto
#   # A commit, tag or branch on the hub. Prefer a commit, because the journal cannot tell when a
#   # branch has moved.
#   revision: null
#   # True for a model that follows instructions, false for a base model, which continues code.
#   # Unset, it is learned from the model's name, its files or its server. In doubt the run stops.
#   chat: null
#   # Turns a reasoning model's thinking on or off, or sets its effort. Unset: its own habit.
#   # Choices: `minimal`, `low`, `medium`, `high`.
#   thinking: null
#   # How many tokens a reply may have on top of `max_tokens`, for its thoughts. Unset, a model that
#   # thinks gets 8,192. Minimal, low and high effort get 1,024, 4,096 and 32,768.
#   thinking_tokens: null
#   # End a reply once the rest would be thrown away: prose after the code, a loop of assertions, or
#   # many times its function's length. A server is then asked to stream. See docs/rounds.md.
#   end_early: true
#   # The most tokens in a prompt and its reply. Unset: the model's own limit. Lower it if vLLM runs
#   # out of memory.
#   context_length: null
#   # How many GPUs share this model.
#   gpus: 1
#   # An OpenAI-compatible server, such as http://localhost:8000/v1.
#   url: null
#   # The environment variable that holds the server's key.
#   key_variable: OPENAI_API_KEY
#   # Requests to the server at a time, or sequences in one batch of transformers.
#   concurrency: 32
#   # Passed on to vLLM's `LLM`, to `from_pretrained`, or in each request to the server, where
#   # `null` removes a field. `tokenizer` names another folder to take the tokenizer from.
#   options: {}

# The folder that a run writes to.
results: results

# Decides the model's samples, new test inputs, random groups and mixes.
seed: 0

# Which functions are taken from the corpus. See docs/corpus.md.
extraction:
  # The most tokens in a docstring that the model writes.
  max_tokens: 256
  # How much code a function may bring with it: helpers, constants and exception classes.
  helper_characters: 4000
  # Keep functions that have no documentation. In a run, the model then writes their docstrings,
  # and their items say so in `documented_by_model`.
  keep_undocumented: false
  # Take only what MultiPL-T takes: top-level functions that have a docstring, need no helper and
  # are all in ASCII. Test files give no tests.
  paper_filters: false

# Functions that are in these benchmarks are dropped: `humaneval`, `mbpp`, or files. Unset: the
# first two, or for the demo's corpus the demo's own benchmark. With `[]`, only those that you
# list in `evaluation.benchmarks` are checked.
decontaminate: null

# How the Python functions get their tests. See docs/tests.md.
tests:
  # The model that writes the tests. Unset: the top-level `model`. It takes: name, backend,
  # revision, chat, thinking, thinking_tokens, end_early, context_length, gpus, url, key_variable,
  # concurrency, options.
  model: null
  # The most test suites that the model writes for one function.
  samples: 5
  # After how many samples a function may leave. Empty gives every function all of them.
  rounds: [2]
  # The least share of the body's lines that the tests must run.
  line_coverage: 0.9
  # The least share of its branches.
  branch_coverage: 0
  # The least share of its mutants that the tests must kill. Some behave as the function does.
  mutation_score: 0
  # Use the examples in a function's docstring as tests.
  doctests: true
  # Repair wrong expected values, and add inputs that reach a branch or kill a mutant.
  strengthen: true
  # How many further calls, which no prompt shows, a translation must agree with Python on. It
  # needs `strengthen`. With 0 there are none, and a function whose result never varies is kept.
  wide_tests: 150
  # How many assertions must be right as written: the evidence that code and docstring agree.
  right_assertions: 1
  # How freely the model samples. 0 always takes the likeliest token.
  temperature: 0.8
  # Sample among the likeliest tokens that together have this probability.
  top_p: 0.95
  # The most tokens in a reply.
  max_tokens: 512
  # A function gets no more samples once its tests run this share of its lines.
  enough_coverage: 0.9

# How many translations the model is asked for, and how. See docs/rounds.md.
translation:
  # The model that translates. Unset: the top-level `model`. It takes: name, backend, revision,
  # chat, thinking, thinking_tokens, end_early, context_length, gpus, url, key_variable,
  # concurrency, options.
  model: null
  # The most samples that one function gets.
  samples: 50
  # The sample counts at which sampling may stop for a function. With `[3, 10]` it gets 3, then 7
  # more, then the rest. `[]` gives every function all samples at once, as the paper does. Unset,
  # the run chooses: a function gets one sample, and then as many as are worth their price. See
  # docs/rounds.md.
  rounds: null
  # Samples in a last round that shows the model an unsolved function's failing test.
  repairs: 0
  # The model for that last round, such as a stronger one. Unset: the one that translates. It
  # takes: name, backend, revision, chat, thinking, thinking_tokens, end_early, context_length,
  # gpus, url, key_variable, concurrency, options.
  repair_model: null
  # `passing` keeps the translations that pass their tests. `all` keeps those that fail too, for
  # the experiment without validation.
  keep: passing
  # Write an item's documentation in its language's convention, such as LDoc or Javadoc. Without
  # it, the item has the docstring as the prompt showed it. See docs/items.md.
  own_documentation: true
  # Rename what Lua, Julia and Racket items kept of Python's names: in Racket, `is_leap_year`
  # becomes `leap-year?`. Each renamed item is run again, and keeps its old names if it fails.
  idiomatic_names: false
  # How freely the model samples. 0 always takes the likeliest token.
  temperature: 0.8
  # Sample among the likeliest tokens that together have this probability.
  top_p: 0.95
  # The most tokens in a reply.
  max_tokens: 512
  # A function gets no more samples once this many of its translations pass, and differ in more
  # than comments and layout.
  enough_passing: 1
  # An unsolved function gets no more samples once its failures show less promise than this. 0
  # keeps it to the end. See docs/rounds.md.
  hopeless: 0.05
  # About how many tokens the model may generate for each language's translations. They go where
  # the run has found items cheapest, and a higher budget only adds samples. Unset: no limit.
  budget: null
  # No sample is drawn whose item, by the run's own results, costs more than this many times the
  # tokens of an item from a first sample. Unset: 40 where the run chooses the rounds, else no
  # limit.
  price_limit: null
  # Put the Python function in the prompt, as a comment.
  show_source: true
  # Translate only this share of the functions, chosen by their ids: for a pilot run.
  share: 1

# How near-duplicates are removed. See docs/dedup.md.
dedup:
  # The threshold for source functions, before any model sees them. `null` keeps them all.
  source_threshold: 0.9
  # `exact` finds every pair of near-duplicates. `groups` is MultiPL-T's method, which compares
  # whole items, and only within random groups. `none` keeps everything.
  method: exact
  # Items whose ROUGE-L F-measure, without comments, is above this are near-duplicates.
  threshold: 0.6
  # For `groups`: how many items a random group has.
  group_size: 200
  # For `groups`: how many times the groups are drawn.
  group_rounds: 30
  # For `groups`, in place of `group_rounds`: draw the groups often enough that two items meet
  # with this probability. For 100,000 items, 0.35 takes 217 rounds.
  pair_chance: null

# Hold out this share of the functions, such as 0.05, as the split `validation`. They are the same
# ones in every language and view. See docs/datasets.md.
validation_split: 0

# More data sets from the same functions, each in `results/variants/NAME/`. For example,
# `{unvalidated: {translation: {keep: all}}}` also makes one without validation. Each entry takes:
# translation, dedup.
variants: {}

# How models are trained. The defaults are MultiPL-T's for 1B parameters. See docs/training.md.
training:
  # GPUs of one node, which share the model through FSDP. They must divide `batch_size`.
  gpus: 1
  # Main memory. Default: `cluster.memory_gb_per_gpu` for each GPU.
  memory_gb: null
  # How many epochs to train. Each one ends in a checkpoint.
  epochs: 7
  # For a budget in steps, which repeats the data as needed, but stops short of breaking a mix's
  # `max_epochs`. Default: one pass over the data.
  steps_per_epoch: null
  # Sequences in one step, on all GPUs together.
  batch_size: 8
  # Tokens in one sequence.
  sequence_length: 2048
  # The peak learning rate.
  learning_rate: 3.0e-05
  # `cosine` rises during the warm-up, and `inverse-sqrt` stays at the peak. Then both decay.
  schedule: cosine
  # Steps before the learning rate starts to decay.
  warmup_steps: 10
  # The share of the peak that the learning rate decays towards.
  final_learning_rate_share: 0
  # Adafactor scales its steps by the size of the weights, and expects a rate near 0.01. Choices:
  # `adamw`, `adafactor`.
  optimizer: adamw
  # How slowly AdamW forgets squared gradients.
  adam_beta2: 0.999
  # Decoupled weight decay.
  weight_decay: 0
  # `ul2` is BabelCode's mix of span corruption, prefix and causal language modelling. Choices:
  # `causal`, `ul2`.
  objective: causal
  # Train adapters of this rank on every linear layer. Default: train all weights.
  lora_rank: null
  # Decides the order of the data, dropout and new weights.
  seed: 0
  # Sequences that one GPU takes at a time. More is faster, and needs more memory.
  micro_batch_size: 1
  # Compute activations twice instead of keeping them in memory.
  gradient_checkpointing: false
  # Keep weights and the optimizer in main memory, for models too large for the GPUs.
  offload: false
  # How often to save the state that a killed run resumes from.
  save_minutes: 15

# The target `mixes` makes training sets over several languages. See docs/mixes.md.
mixing:
  # The code to mix, by language. Default: our data sets. Each entry takes: source, files,
  # revision, parts.
  corpora: null
  # The size of each mix, in examples or tokens. Default: that of all corpora together.
  budget: null
  # A model's folder or hub name. With it, sizes and the budget are in its tokens. A hub model is
  # downloaded whole. `{results}/vocabularies/SIZE` is the vocabulary that an experiment's models
  # learn from these corpora.
  tokenizer: null
  # The mixes to make, by name. Unset: `natural` and `unimax-2`. Each entry takes: method,
  # temperature, max_epochs.
  mixes: null

# In the targets `comments` and `self_augmentation`, a model adds comments to code. See
# docs/comments.md.
comments:
  # The code to comment, by language. Default: our data sets. Each entry takes: source, files,
  # revision, parts.
  corpora: null
  # Take only this many files of each language, chosen by their text: for a pilot run.
  limit: null
  # The model that comments, and that is trained further. Default: the run's model. Its
  # `concurrency` is how many files are in progress: raise it for vLLM until they fill its cache.
  # It takes: name, backend, revision, chat, thinking, thinking_tokens, end_early, context_length,
  # gpus, url, key_variable, concurrency, options.
  model: null
  # Without a teacher, the model comments as it is. It takes: model, temperature, max_tokens,
  # corpora, examples, extra, training, top_p.
  teacher: null
  # Each round starts from the model that the one before has trained. All rounds comment the
  # original files.
  rounds: 1
  # Whether further training leaves filtered files out, or takes them as they were. Choices:
  # `remove`, `restore`.
  train_on: remove
  # How the model is trained further. It takes nothing from the section `training`. It takes:
  # gpus, memory_gb, epochs, steps_per_epoch, batch_size, sequence_length, learning_rate,
  # schedule, warmup_steps, final_learning_rate_share, optimizer, adam_beta2, weight_decay,
  # objective, lora_rank, seed, micro_batch_size, gradient_checkpointing, offload, save_minutes.
  training: {epochs: 1, batch_size: 256, sequence_length: 16384, learning_rate: 3.0e-06, warmup_steps: 250, final_learning_rate_share: 0.1, adam_beta2: 0.95}
  # The most lines of comment above one line of code.
  max_lines: 8
  # The `length` filter drops a file that grows by more than this share of its characters.
  max_growth: 1
  # 0 always takes the likeliest token.
  temperature: 0
  # Sample among the likeliest tokens that together have this probability.
  top_p: 0.95
  # The most tokens in a line of comment. A line that is cut off is dropped.
  max_tokens: 64
  # After this many lines without a comment, the model must write one. Default: it decides. Small
  # untuned models write none without this.
  max_gap: null
  # Which filters drop a commented file. Default: all three for a generator that a teacher has
  # tuned, and otherwise `length`. Choices: `end-of-text`, `markdown`, `length`.
  filters: null

# The target `evaluate` scores models on benchmarks. See docs/evaluation.md.
evaluation:
  # The models of the target `evaluate`. Default: the run's own, under the name `base`. Each entry
  # takes: name, backend, revision, chat, thinking, thinking_tokens, end_early, context_length,
  # gpus, url, key_variable, concurrency, options.
  models: {}
  # The languages of the target `evaluate`. Default: the run's.
  languages: null
  # The benchmarks, such as `[humaneval, mbpp, FILE]`. Unset: the demo's. The corpus is
  # decontaminated against all that you list. Each inherits this section's sampling, `k` and
  # `limit`. Each entry takes: source, fixes, translate_from, prompt_style, languages,
  # temperature, top_p, max_tokens, samples, k, limit.
  benchmarks: null
  # 0 always takes the likeliest token.
  temperature: 0.2
  # Sample among the likeliest tokens that together have this probability.
  top_p: 0.95
  # The most tokens in a reply.
  max_tokens: 512
  # Completions for each problem.
  samples: 20
  # The k of pass@k. One that is above `samples` is refused.
  k: [1, 10, 100]
  # Take only the first so many problems. The score is marked as that of a subset.
  limit: null

# The targets `experiments` and `experiment-NAME` train models and compare them. The papers' own
# are in `configs/experiments/`. See docs/experiments.md.
experiments:
  # The models that comparisons can name. Each entry takes: name, revisions, tokenizer,
  # architecture, vocabulary, training, backend, revision, chat, thinking, thinking_tokens,
  # end_early, context_length, gpus, url, key_variable, concurrency, options.
  models: {}
  # The training sets that comparisons can name. `{}` is our own data set in each language. Each
  # entry takes: variant, python, mix, corpora, self_instruction, view, items, as_large_as, seed,
  # training.
  training_sets: {translations: {}}
  # The experiments. `{tuning: {models: [NAME]}}` makes a target `experiment-tuning`. Each entry
  # takes: models, training_sets, languages, benchmarks, variants, groups, style, departures.
  comparisons: {}

# How many CPU jobs share each step. This changes no result.
shards: 1

# How many model jobs share each step. Each loads the model once. This changes no result.
gpu_jobs: 1

# Where an Apptainer image gets its base system from. See docs/sandbox.md. Choices: `auto`,
# `docker`, `debootstrap`.
image_base: auto

# What `--profile slurm` asks SLURM for. None of it reruns anything. See docs/cluster.md.
cluster:
  # The account that pays for jobs. Unset: your default account.
  account: null
  # The account that pays for jobs with GPUs, if that is another one.
  gpu_account: null
  # The partition for jobs without GPUs. Unset: the cluster's default partition.
  cpu_partition: null
  # The partition for jobs that run or train a model.
  gpu_partition: gpu
  # The kind of GPU, as `sinfo -o %G` names it, such as `a100-80gb`. Unset: any kind.
  gpu_model: null
  # More flags of `sbatch` for jobs without GPUs, such as `--qos=long --constraint=avx512`.
  cpu_flags: null
  # More flags for jobs with GPUs, such as `--qos=gpu --gres=gpu:a100:{gpus}`. `{gpus}` stands for
  # the job's number of GPUs.
  gpu_flags: null
  # Cores for a job that can use several. A job with N GPUs gets at least N + 2.
  cpus: 2
  # Main memory that a job asks for with each of its GPUs.
  memory_gb_per_gpu: 16
  # The most time that a job asks for. A partition's own limit applies too, if it is lower.
  max_hours: 24
  # Ask SLURM before the first job whether it would take all of them, and stop if not.
  check: true

# `auto` is Apptainer where the language has an image, else bubblewrap. `none` is unsafe. Choices:
# `auto`, `apptainer`, `bubblewrap`, `none`.
sandbox: auto

# A folder of Apptainer images, each named `LANGUAGE.sif`. Default: $CODEFERRY_IMAGES.
images: null

# Fork each program from a runtime that is already loaded, instead of starting a new one.
warm: true

# Seconds of CPU time for one program. Default: the language's own limit.
timeout: null

# Megabytes for one program and its children.
memory_limit: 1024
