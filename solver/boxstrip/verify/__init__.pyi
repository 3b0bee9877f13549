from .compare.comparison import diff as diff
from .json_schema import schema as schema
from .snapshot import record as record
from .verification import verify as verify
