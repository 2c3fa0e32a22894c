import sys

from mehga.cli import main

sys.exit(main())
