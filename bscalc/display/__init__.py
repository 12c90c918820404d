"""Values to text. Importing a module that draws loads Rich; `machine` and `messages` do not."""
