from codeferry.languages import Language
from codeferry.values import Kind, Type, Value


class Hooks(Language):
    def literal(self, value: Value, declared: Type) -> str:
        if declared.kind is Kind.ANY and isinstance(value, bool):
            return f"!!{value:d}"  # Among values of other types, 1 would be a number.
        return super().literal(value, declared)
