"""Make the search go by CPU time, so that a busy machine costs it as little as it costs a peer that does.

Import this before the search's modules, which take their clock as they load. As a script, it is `tt`.
"""

import os
import time

time.perf_counter = time.process_time
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # NumPy's idle threads would count as our time

if __name__ == "__main__":
    from tt_cli.main import main

    main()
