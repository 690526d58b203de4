from codeferry.errors import Rejected
from codeferry.languages import Language
from codeferry.values import Kind, Type, Value


class Hooks(Language):
    def check(self, value: Value) -> None:
        """A table cannot store nil, so a nil survives only before a later item, or where the length
        is fixed."""
        if isinstance(value, list) and value and value[-1] is None:
            raise Rejected("nil at the end of a list")
        if isinstance(value, set | dict) and None in value:
            raise Rejected("nil as a key")
        if isinstance(value, dict) and None in value.values():
            raise Rejected("nil as a value in a table")
        super().check(value)

    def collection(self, value: Value, declared: Type) -> str:
        if declared.kind is Kind.LIST and value and value[-1] is None:
            raise Rejected("inexpressible", "tuples of varying length end in nil")
        return super().collection(value, declared)
