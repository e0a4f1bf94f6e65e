"""Outlines from other programs: DXF drawings, WKT and lists of coordinates. `entries` finds them in a problem file.

An outline: `reading` takes the edges of a file, `chains` joins them, `strays` tidies a slab's, and `bodies` nests them.
A floor by layers: `sheet` gives a layer's curves and texts, `figures` their shapes, `members` the keys of each shape,
`names` its name, and `floor` puts them in place of the entry.
"""
