"""What the command line told the server. The browser can change none of it."""

import threading

from ssgviz.session.workspace import Launch

launch = Launch()
# Held while the server loads its libraries. plotly uses pandas if that is in sys.modules, even while another
# thread, such as that of a tab left open over a restart, has only half imported it.
warming = threading.Lock()
