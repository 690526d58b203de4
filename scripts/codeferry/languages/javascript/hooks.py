from codeferry.languages import Language
from codeferry.values import Type


class Hooks(Language):
    def typed(self, form: str, declared: Type, **holes: str | list[str]) -> str:
        """Without brackets, a negative key is an error and `__proto__` is no key."""
        if (key := str(holes.get("key"))).startswith(("-", '"__proto__"')):
            holes["key"] = f"[{key}]"
        return super().typed(form, declared, **holes)
