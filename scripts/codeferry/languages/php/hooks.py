from codeferry.languages import Language


class Hooks(Language):
    def function_name(self, name: str) -> str:
        """The names of functions ignore case."""
        chosen = super().function_name(name)
        return f"{chosen}Fn" if chosen.lower() in self.spec.reserved_functions else chosen
