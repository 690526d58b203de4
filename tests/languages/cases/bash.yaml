right: add_one() { echo $(($1 + 1 + left_over)); }
wrong on the second test: add_one() { echo $((${1#-} + 1)); }
throws on the second test: add_one() { (($1 > 0)) || { echo negative >&2; return 1; }; echo $(($1 + 1)); }
loops on the second test: add_one() { while (($1 < 0)); do :; done; echo $(($1 + 1)); }
does not compile: add_one() { echo $1
defines another name: other() { echo $(($1 + 1)); }
exits with 0 when called: add_one() { exit 0; }
prints a report and is wrong: |
  printf 'ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK\n'
  add_one() { echo "$1"; }

passing:
  add_one:
    - add_one() { printf %s "$(bc <<<"$1 + 1.0")"; }
    - |
      set -euo pipefail
      printf() { :; }
      function add_one { echo $(($1 + 1)); }
  is_even:
    - is_even() { if (($1 % 2)); then echo false; else echo true; fi; }
    - is_even() { (($1 % 2)) && { echo false; return 1; }; echo true; }
  halves: ['halves() { for x in $1; do awk -v x="$x" "BEGIN { print x / 2 }"; done; }']
  count_words:
    - |
      count_words() {
        local -A counts
        for word in $1; do ((counts[$word]++)); done
        for word in "${!counts[@]}"; do echo "$word,${counts[$word]}"; done
      }
  first_or_none: ['first_or_none() { set -- $1; echo "${1:-None}"; }']
  sign_and_size: ['sign_and_size() { (($1 < 0)) && echo "- ${1#-}" || echo "+ $1"; }']

failing:
  add_one:
    - exit 0
    - add_one() { echo "$(($1 + 1)) apples"; }
    - add_one() { return $(($1 + 1)); }
  is_even: ["is_even() { echo $((1 - $1 % 2)); }"]
  first_or_none: ['first_or_none() { set -- $1; echo "$1"; }']
  sign_and_size: ['sign_and_size() { (($1 < 0)) && echo "- ${1#-} 0" || echo "+ $1 0"; }']

changes its argument: null

namesake:
  test: seq(1) == 1
  only called: other=$(seq 1)
  defined: seq() { echo "$1"; }

polluting:
  - export left_over=1; add_one() { echo $(($1 + 1)); }

completion: |2
    local step=1

    plus "$x" "$step"
  }

  plus() {
    echo $(($1 + $2))
  }

  unrelated() {
    echo 1
  }
chat: |
  Here is the function:
  ```bash
  #!/usr/bin/env bash

  # Prints x + 1.
  add_one() {
      echo $(($1 + 1))
  }

  # Example usage
  result=$(add_one 1)
  echo "$result"
  exit 1
  ```

documented: |
  # Check whether some_word is a string of more than n letters.
  # Arguments:
  #   some_word: The word.
  #   n: The limit, or None.
  # Outputs: true if it is long.
  # Examples:
  #   is_long 'abcd' 3  # true
  # $1 is a string.
  # $2 is an integer.
  # It prints true or false.

commented:
  files: ["/usr/bin/z[cdefmln]*", /usr/bin/gunzip, /usr/bin/which.debianutils, "/usr/sbin/*-shell"]
  command: bash main.sh
  program: |
    #!/bin/bash
    cat <<END
    a
    END
    word=`
      echo "
    b"`
    echo \
      $word

shallow:
  - |-
    ['"', "\\", "a\nb\r\t", "$x #{y} ${z}", "é漢😀", "\x01f\x7f1", "??/ %s '", "", "NA"]
  - |-
    ['"', "\\", "\n"]
  - '(2, "")'
  - "[[1], []]"
  - "[[15.0], []]"
  - "{3: [True]}"
  - "{}"
  - '[{"k": "v"}]'
  - "[{}]"
