"""Reading a shop's tables: bytes → `grids` of cells → `tables` → `columns` with meanings → `building` the Shop.

Each stage puts what it decides, doubts or cannot read into one record, the `Reading`.
"""
