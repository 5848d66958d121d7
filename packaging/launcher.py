"""Where both stand-alone programs start. They are one program under two names."""

import os
import sys

if sys.platform != "linux":
    # Parallel checking starts this program again for each worker. On Linux it forks instead.
    import multiprocessing

    multiprocessing.freeze_support()

if os.path.basename(sys.executable).startswith("ferrule-ls"):
    from ferrule.lsp.main import main
else:
    from ferrule.cli.main import main

main()
