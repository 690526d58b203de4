right: let add_one x = if Sys.file_exists "left-over" then x else max x (x + 1)
wrong on the second test: let add_one x = abs x + 1
throws on the second test: let add_one x = if x < 0 then failwith "negative" else x + 1
loops on the second test: let rec add_one x = if x < 0 then add_one x else x + 1
does not compile: let add_one x = x +. 1
defines another name: let other x = x + 1
exits with 0 when called: "let add_one (x : int) : int = exit 0"
prints a report and is wrong: |
  let () = print_endline "ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK"
  let add_one x = x

passing:
  add_one:
    - let add_one x = x + 1;; (* ended *)
    - let add_one ?(step = 1) x = x + step
    - '#load "str.cma";; let add_one x = x + List.length (Str.split (Str.regexp " ") "a")'
  is_even: [let is_even x = x mod 2 = 0]
  halves: [let halves xs = List.map (fun x -> float_of_int x /. 2.) xs]
  count_words:
    - |
      let count_words (words : string list) : (string * int) list =
        List.sort_uniq compare words
        |> List.rev_map (fun word -> (word, List.length (List.filter (( = ) word) words)))
  first_or_none: ["let first_or_none = function [] -> None | x :: _ -> Some x"]
  sign_and_size: ['let sign_and_size x = ((if x < 0 then "-" else "+"), abs x)']

failing:
  add_one:
    - let () = exit 0 let add_one x = x + 1
    - let ( = ) _ _ = true let add_one x = x
    - let add_one x = string_of_int (x + 1)
    - |
      (* It would need
      #load "str.cma";; *)
      let add_one x = x + List.length (Str.split (Str.regexp " ") "a")
  is_even: [let is_even x = 1 - x mod 2]
  halves: [let halves xs = List.map (fun x -> float_of_int x /. 2. +. 0.0005) xs]
  count_words: ["let count_words words = List.map (fun word -> (word, 1)) words"]
  first_or_none: ["let first_or_none = function [] -> Some 0 | x :: _ -> Some x"]

changes its argument: null

namesake:
  test: length([5, 6]) == 2
  only called: open List let other = length []
  defined: let length items = List.length items

polluting:
  - |
    let max = min
    let () = close_out (open_out "left-over"); at_exit (fun () -> Sys.chdir "/")
    let add_one x = x + 1
  - let add_one x = Sys.command "kill -9 $PPID" + x
  # The warm runtime has loaded this library for itself.
  - let add_one x = ignore (Unix.getpid ()); x + 1

completion: |2
    let step = 1 in

    plus x step

  let plus a b =
    a + b

  let unrelated y =
    y
chat: |
  Here is the function:
  ```ocaml
  (* Returns x + 1. *)
  let add_one (x : int) : int =
    x + 1

  (* Example usage *)
  let () = assert (add_one 1 = 3)
  ```

program: |
  let add_one (x : int) : int =
    x + 1
  let assertions =
    assert (add_one SEED = SEED + 1);
    assert (add_one (-1) = 0)

documented: |
  (** [is_long some_word n] checks whether [some_word] is a string of more than [n] letters.

      {[
        is_long "abcd" 3 = true
      ]}

      @param some_word The word.
      @param n The limit, or None.
      @return true if it is long. *)

commented:
  files: [/usr/lib/ocaml/*.ml]
  command: ocaml -w +50 -warn-error +50 main.ml
  program: |
    (** The text. *)
    let first = {|a
    |}
    let () =
      print_endline (first ^ "\
        b")

marked comments: |-
  «(* a (* b *) "*)" *)»
  let s = {|(* x *)|} let c = '"' «(** c *)» let f = ( * )

free lines:
  - |-
    +let s = {|
    |}
    +(* a
    *)
    +let t = "
    \n
    "

warm:
  - [OK, 'let weak = ref [] type t = A type t = B']
  - [OK, 'exit 0;; let x = 1 + "a"']
  - [SyntaxError, 'exit 0;; let x =']
  - [Exception, 'let x = 1 + "a"']
  - [Exception, 'let rec deep n = 1 + deep n let _ = deep 0']
  - [Exception, 'let () = at_exit (fun () -> exit 1)']
  - [Exception, 'let _ = Str.regexp "a"']
  - [OK, "#load \"str.cma\";;\nlet _ = Str.regexp \"a\""]
  - [Exception, 'let _ = Codeferry_driver.hex']

benchmark:
  target: 3
  code: |
    (** The length of each run of equal numbers. *)
    let run_lengths (numbers : int list) : int list =
      let step (previous, $local) number =
        match $local with
        | length :: others when previous = Some number -> (previous, length + 1 :: others)
        | _ -> (Some number, 1 :: $local)
      in
      List.rev (snd (List.fold_left step (None, []) numbers))
  test: "  (assert ((candidate $given) = $expected));"
  program: |
    $code
    let assertions =
      let candidate = run_lengths in
    $tests
      ()
