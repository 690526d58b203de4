title: Haskell
aliases: [hs]
extension: .hs

comment: {prefix: "-- "}
doc_comment: {open: "-- |", prefix: "-- "}
terms: {dictionary: map, dictionaries: maps, dict: map, dicts: maps, None: Nothing}
reserved: >
  case class data default deriving do else foreign if import in infix infixl infixr instance let
  module newtype of then type where
# What the header and the Prelude export would be ambiguous in a recursive call.
reserved_functions: >
  abs acos acosh all and any appendFile asTypeOf asin asinh atan atan2 atanh break catMaybes
  ceiling chr compare concat concatMap const cos cosh curry cycle decodeFloat delete deleteBy
  deleteFirstsBy digitToInt div divMod drop dropWhile dropWhileEnd either elem elemIndex
  elemIndices encodeFloat enumFrom enumFromThen enumFromThenTo enumFromTo error
  errorWithoutStackTrace even exp expm1 exponent fail filter find findIndex findIndices flip
  floatDigits floatRadix floatRange floor fmap fold foldMap foldl foldl1 foldr foldr1 fromEnum
  fromInteger fromIntegral fromJust fromMaybe fromRational fst gcd generalCategory genericDrop
  genericIndex genericLength genericReplicate genericSplitAt genericTake getChar getContents
  getLine group groupBy head id init inits insert insertBy intToDigit interact intercalate
  intersect intersectBy intersperse ioError isAlpha isAlphaNum isAscii isAsciiLower isAsciiUpper
  isControl isDenormalized isDigit isHexDigit isIEEE isInfinite isInfixOf isJust isLatin1 isLetter
  isLower isMark isNaN isNegativeZero isNothing isNumber isOctDigit isPrefixOf isPrint
  isPunctuation isSeparator isSpace isSubsequenceOf isSuffixOf isSymbol isUpper iterate last lcm
  length lex lexLitChar liftA2 lines listToMaybe log log1mexp log1p log1pexp logBase lookup main
  map mapAccumL mapAccumR mapM mapMaybe mappend max maxBound maximum maximumBy maybe maybeToList
  mconcat mempty min minBound minimum minimumBy mod negate not notElem nub nubBy null odd or ord
  otherwise partition permutations pi pred print product properFraction pure putChar putStr
  putStrLn quot quotRem read readFile readIO readList readListPrec readLitChar readLn readParen
  readPrec reads readsPrec realToFrac recip rem repeat replicate return reverse round scaleFloat
  scanl scanl1 scanr scanr1 sconcat seq sequence sequenceA show showChar showList showLitChar
  showParen showString shows showsPrec significand signum sin singleton sinh snd sort sortBy sortOn
  span splitAt sqrt stimes stripPrefix subsequences subtract succ sum tail tails take takeWhile tan
  tanh toEnum toInteger toList toLower toRational toTitle toUpper transpose traverse truncate
  uncons uncurry undefined unfoldr union unionBy unlines until unwords unzip unzip3 unzip4 unzip5
  unzip6 unzip7 userError words writeFile zip zip3 zip4 zip5 zip6 zip7 zipWith zipWith3 zipWith4
  zipWith5 zipWith6 zipWith7
function_names: camelCase
parameter_names: camelCase

# Haddock
documentation:
  comment: {prefix: "-- "}
  first_prefix: "-- | "
  code: "@$code@"
  escapes: {"@": '\@'}
  parameter: "* @$name@: $text"
  example: ">>> $call == $result\nTrue"

header: |+
  import Data.Char
  import Data.List
  import Data.Maybe
  import qualified Data.Map as Map
  import qualified Data.Set as Set

signature: "$name :: ${types: -> } -> $result\n$name ${names: } ="
call: "$name ${arguments: }"
no_parameters: ()
stop: ["\nmain ", "\nmodule ", "\n\n\n"]
definition: '^(?!main\b|import\b|module\b)(?:(?:data|type|newtype)\s+)?(?P<name>\w[\w'']*)(?=.*(?:::|(?<![=/<>])=(?![=>]))|.*\n\s+\|)'
imports: '^(?:import\s|\{-#\s*LANGUAGE)'
continuation: '[)\]}|]|(where|deriving|in|then|else)\b'
replies:
  ignored: '^module\s[^=]*?\bwhere\b'
  example: 'main\b|import Test\.|(ghci|Prelude|λ)>'
  variable: '[\w'']+ *=(?!=)(?!\s*\\).*\d'

types:
  {boolean: Bool, integer: Int, long: Integer, float: Double, double: Double, character: Char,
   string: String, list: "[$first]", set: Set.Set $first, map: Map.Map $first $second,
   tuple: ($parts), optional: Maybe $first, "null": Maybe (), unknown: Int}
single_type: "[$first]"
literals:
  nothing: Nothing
  some: (Just $value)
  booleans: ["False", "True"]
  negative: ($value)
  infinity: [(-1 / 0), (1 / 0)]
  nan: (0 / 0)
  character: "'$value'"
  unprintable: '\{code}\&'
  list: "[$items]"
  tuple: ($items)
  single: "[$items]"
  set: (Set.fromList [$items])
  map: (Map.fromList [$items])
  pair: ($key, $value)
capacity: {integer_bits: null, tuple_items: 8}

programs: [ghc, runghc]
debian_packages: [ghc]
host_paths: [/var/lib/ghc]
driver:
  files: {Translation.hs: translation.j2, Calls.hs: calls.j2}
  # Interpreted, as MultiPL-E does: compiling and linking would take several times as long.
  run: {command: ghc -w -ignore-dot-ghci -package-db $prepared/packages -e Calls.main Calls.hs +RTS -A16m -RTS}
  stall_seconds: 1
program:
  run: {command: runghc program.hs}
  syntax_error: 'program\.hs:[\d:(),-]+ error'
  known_good: main = if 1 == 1 then return () else error "assertion failed"
  failing_code: "  allTests >> error \"the tests ran\"\nallTests ="
  end_of_tests: '(?m)^main *='
