"""The syntax tree, in one namespace. Nodes compare by identity, and are never changed once parsed.

`start` and `end` count code points from the start of the node's item. A node that error recovery
made up has no width, and a made-up `Name` has the text "".
"""

from ferrule.syntax.nodes.base import *  # noqa: F403
from ferrule.syntax.nodes.control import *  # noqa: F403
from ferrule.syntax.nodes.declarations import *  # noqa: F403
from ferrule.syntax.nodes.expressions import *  # noqa: F403
from ferrule.syntax.nodes.patterns import *  # noqa: F403
from ferrule.syntax.nodes.types import *  # noqa: F403
