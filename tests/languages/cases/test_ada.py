import pytest
from language_cases import only_in

from codeferry.checking.conformance import conformance_fault
from codeferry.checking.early_exits import execute_with_tests
from codeferry.languages import get_language
from codeferry.languages.ada.named_types import declarations_for
from codeferry.languages.replies.functions import from_chat, from_completion
from codeferry.languages.replies.solutions import Problem
from codeferry.values import Case, parse_type

ITEM = """\
pragma Ada_2022;
with Ada.Characters.Handling;

package Solution is

   type Integer_Array is array (Positive range <>) of Integer;

   function Codes (Text : String) return Integer_Array;
   --  The codes of the capitals.

end Solution;

pragma Ada_2022;

package body Solution is

   function Code (C : Character) return Integer is
     (Character'Pos (Ada.Characters.Handling.To_Upper (C)));

   function Codes (Text : String) return Integer_Array is
   begin
      return [for I in Text'Range => Code (Text (I))];
   end Codes;

end Solution;
"""
COMPLETION = """\
begin
   return [for I in Text'Range => Code (Text (I))];
end Codes;

function Code (C : Character) return Integer is
  (Character'Pos (Ada.Characters.Handling.To_Upper (C)));
"""

# A model-written problem, laid out as MultiPL-E's are.
SPEC = """\
pragma Ada_2022;
with Ada.Containers.Vectors;

package Placeholder is
   package Integer_Vector is new Ada.Containers.Vectors (Positive, Integer);
   use Integer_Vector;
   type Integer_Vector_Vector_Array is array (Positive range <>) of Integer_Vector.Vector;
   type Integer_Option (Valid : Boolean := False) is record
   case Valid is
      when True =>
         Value : Integer;
      when False =>
         null;
   end case;
end record;
   function Corner (Rows : Integer_Vector_Vector_Array) return Integer_Option;
   -- The first item of the first row.

end Placeholder;

pragma Ada_2022;
with Ada.Containers.Vectors;

package body Placeholder is
"""
SIGNATURE = "   function Corner (Rows : Integer_Vector_Vector_Array) return Integer_Option"
TESTS = """
   end Corner;

end Placeholder;

pragma Ada_2022;
with Placeholder; use Placeholder;

procedure Main is
   use Integer_Vector;
begin
   pragma Assert (Corner ([[4, 5], []]) = (Valid => True, Value => 4));
   pragma Assert (Corner ([]) = (Valid => False));
end Main;"""
BODY = " is\n     (if Rows'Length = 0 then (Valid => False) else (True, First_Element (Rows (1))));"


@only_in("ada")
def test_an_item_is_a_package_with_what_its_body_names(checker, language):
    task = language.express("codes", ["text"], [Case(("ab",), [65, 66])])
    assert from_completion(task, "The codes of the capitals.", COMPLETION) == ITEM
    assert from_chat(task, "The codes of the capitals.", f"```ada\n{ITEM}```") == ITEM
    assert language.completed(ITEM) == ITEM
    assert checker.check(task, ITEM).passed


@only_in("ada")
def test_the_prompts_types_stay_in_the_spec_however_much_a_reply_repeats(checker, language):
    problem = Problem(language, SPEC + SIGNATURE, TESTS)
    function, end = SIGNATURE + BODY, "\n\nend Placeholder;"
    replies = [function, function + end, SPEC + function + end]
    solutions = [problem.solution(f"```ada\n{reply}\n```") for reply in replies]
    for solution in set(solutions):
        run = execute_with_tests(checker, language, solution, problem.tests)
        assert run.passed, solution + run.stderr


@only_in("ada")
def test_generic_helpers_and_operators_are_kept(checker, language):
    reply = """\
with Ada.Containers;
use Ada.Containers;

generic
   type Item is private;
   with function "+" (A, B : Item) return Item is <>;
function Doubled (X : Item) return Item;

function Doubled (X : Item) return Item is (X + X);

type Box is record
   Content : Count_Type;
end record;

function "+" (A, B : Box) return Box is (Content => A.Content + B.Content);

function Doubled_Box is new Doubled (Box);

function Twice (N : Integer) return Integer is
  (Integer (Doubled_Box ((Content => Count_Type (N))).Content));
"""
    task = language.express("twice", ["n"], [Case((5,), 10)])
    code = from_chat(task, "Doubles n.", f"```ada\n{reply}```")
    assert (verdict := checker.check(task, code)).passed, code + verdict.detail


@only_in("ada")
def test_a_record_with_a_string_can_stand_in_a_container(checker, language):
    value = {"a": ("b", {1: None}), "c": ("d", {2: "e"})}
    assert conformance_fault(checker, language.express("f", ["x"], [Case((value,), value)])) is None


@pytest.mark.parametrize(
    ("declared", "name"),
    [
        ("list<list<string>>", "Unbounded_String_Vector_Array"),
        ("map<string;list<long>>", "String_Long_Long_Integer_Vector_Dict.Map"),
        ("tuple<tuple<integer;integer>;integer>", "Integer_Integer_Tuple_Integer_Tuple"),
        ("tuple<integer;tuple<integer;integer>>", "Integer_Integer_Integer_Tuple2_Tuple"),
        ("tuple<tuple<integer;integer;integer>>", "Integer_Integer_Integer_Tuple_Tuple"),
    ],
)
def test_a_name_of_ada_says_all_about_its_type(declared, name):
    assert get_language("ada").type_name(parse_type(declared)) == name
    assert list(declarations_for(name))[-1] == name.partition(".")[0]


@pytest.mark.parametrize(
    "name", ["Long_Float", "Array_Integer", "Integer_Dict", "My_Integer_Array"]
)
def test_other_names_of_ada_get_no_declaration(name):
    assert declarations_for(name) == {}
