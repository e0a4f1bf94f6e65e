site_name: scheibe
site_description: Stresses in walls, slabs and shells of any outline, to a stated accuracy and without a mesh
strict: true
use_directory_urls: false  # so that the built pages open from a folder too
exclude_docs: scripts/
theme:
  name: readthedocs
  highlightjs: false  # it would be fetched from another site
hooks: [docs/scripts/reference.py]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: null
            heading_level: 3
            separate_signature: true
            show_bases: false
            show_root_toc_entry: false
            show_source: false
            merge_init_into_class: true
            filters: ["!^_", "!^kind$"]
extra_css: [style.css]
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - index.md
  - tutorial.md
  - gallery.md
  - signs-and-units.md
  - Structures: [walls.md, wall-actions.md, storeys.md, slabs.md, floors.md, plans.md, slab-loads.md, rafts.md, orthotropy.md, vibration.md, shallow-shells.md, shells.md, beams.md]
  - Design: [design.md, actions.md, reinforcement.md, punching.md, service.md, stress-fields.md, dams.md, design-shells.md]
  - Output: [plots.md, viewer.md, reports.md, studies.md]
  - Reference: [problem-file.md, problem-file-shells.md, warnings.md, command-line.md, api.md, reference.md]
  - Background: [method.md, validation.md, performance.md, bortsch.md, classical.md, printed-examples.md, architecture.md]
