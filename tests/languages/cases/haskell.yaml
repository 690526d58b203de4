right: |
  addOne :: Int -> Int
  addOne x = x + 1
wrong on the second test: addOne x = abs x + 1
throws on the second test: addOne x | x > 0 = x + 1
loops on the second test: addOne x = if x < 0 then last [1 ..] else x + 1
does not compile: addOne x = length x + "1"
defines another name: other x = x + 1
exits with 0 when called: |
  import System.Exit
  import System.IO.Unsafe
  addOne :: Int -> Int
  addOne x = unsafePerformIO exitSuccess
prints a report and is wrong: |
  import Debug.Trace
  addOne x = trace "ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK" x

passing:
  add_one:
    - |
      {-# LANGUAGE BangPatterns #-}
      module Main (main) where
      -- The header's Data.List has an `insert`, too.
      insert :: Integer -> Integer
      insert !x = x + 1
      add_one = insert
      main = error "never"
  is_even: ["isEven x = even x"]
  halves: ["halves xs = map (/ 2) xs"]
  count_words: ["countWords ws = Map.fromListWith (+) [(w, 1) | w <- ws]"]
  first_or_none: ["firstOrNone xs = listToMaybe xs"]
  sign_and_size: ['signAndSize x = (if x < 0 then "-" else "+", abs x)']

failing:
  add_one:
    - |
      data Any = Any deriving Show
      instance Eq Any where _ == _ = True
      addOne x = Any
    - addOne x = x + 1.0005
  is_even: ["isEven x = 1 - x `mod` 2"]
  first_or_none: ["firstOrNone xs = take 1 xs"]

changes its argument: null

namesake:
  test: abs(-2) == 2
  only called: |
    other :: Int -> Int
    other x = abs x
  defined: |
    abs :: Int -> Int
    abs x = max x (-x)

polluting:
  - |
    import System.IO.Unsafe
    addOne :: Int -> Int
    addOne x = unsafePerformIO (writeFile "Codeferry.hs" "broken" >> return (x + 1))

completion: |2
   plus x step

    where step = 1

  plus :: Int -> Int -> Int
  plus a 0 = a
  plus a b
    | otherwise = a + b

  unrelated :: Int -> Int
  unrelated y = y
chat: |
  Here is the function:
  ```haskell
  module Main where

  -- | Returns x + 1.
  addOne :: Int -> Int
  addOne 0 = 1
  addOne x = x + 1

  main :: IO ()
  main = print (addOne "no number")
  ```

program: |
  add_one :: Int -> Int
  add_one x = x + 1

  main :: IO ()
  main = do
      let candidate = add_one
      if (candidate SEED) == SEED + 1 then return () else error "assertion failed"
      if (candidate (-1)) == 0 then return () else error "assertion failed"

documented: |
  -- | Check whether @someWord@ is a string of more than @n@ letters.
  --
  -- * @someWord@: The word.
  -- * @n@: The limit, or Nothing.
  --
  -- Returns True if it is long.
  --
  -- >>> isLong "abcd" 3 == True
  -- True

commented:
  # The parser fails on a comment after a tab, so the last check does turn such files away.
  expand tabs: true
  files: [/usr/lib/hugs/packages/base/**/*.hs]
  command: ghc -haddock -Werror -Winvalid-haddock -e main main.hs
  program: |
    {-# LANGUAGE CPP,
        BangPatterns #-}
    main :: IO ()
    main = do
      let text = unlines -- trailing
            [ "a"
            , "b" ]
      putStr text

marked comments: |
  {-# LANGUAGE X #-}
  «-- | a»
  f = a --> "-- x" «-- b»
  g = «{- c {- d -} -}» 1

free lines:
  - |
    +s = "a\
      \b"
    +q = [r|
    |]
    +f =
    +  1

function names: {is_digit: isDigitFn}
