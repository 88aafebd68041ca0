import sys

from tieline.cli import main

sys.exit(main())
