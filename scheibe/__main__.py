"""`python -m scheibe` is the `scheibe` command."""

from scheibe.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
