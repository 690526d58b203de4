from language_cases import add_one, only_in

from codeferry.checking import Outcome
from codeferry.languages import get_language


@only_in("go")
def test_a_spare_import_does_not_compile(checker, language):
    code = 'import "fmt"\nfunc addOne(x int) int { return x + 1 }'
    assert checker.check(add_one(language), code).status is Outcome.ERROR


def test_go_imports_follow_the_code_and_not_its_text_or_variables():
    body = """func f() {
    // Unlike os.Exit
    bits := bits.OnesCount(3)
    var hex strings.Builder
    hex.WriteString("fmt.Println")
}"""
    completed = get_language("go").completed(f'package other\nimport "sort"\n{body}')
    assert completed == f'package main\n\nimport (\n\t"math/bits"\n\t"strings"\n)\n\n{body}'
