"""`python -m symctl`."""

from symctl.cli.main import main

raise SystemExit(main())
