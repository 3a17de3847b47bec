"""Reading a shop's tables: bytes → `grids` of cells → `tables` → `columns` with meanings → `building` the Shop.

One pass through those stages is `pipeline.attempt`. Each stage puts what it decides, doubts or cannot read into one
record, the `Reading`. `interpreting` makes several attempts: to try what `inference` finds in the cells where titles
are not known, to try each suggestion, and to find the faults behind the first ones.
"""
