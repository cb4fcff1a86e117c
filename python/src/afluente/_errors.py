class AfluenteError(Exception):
    """A run could not be read, or a measurement not sent. The message names the cause and the fix."""


class UnavailableError(AfluenteError):
    """Kafka or the registry did not answer, refused the request, or gave what cannot be read."""


class NoSuchRunError(AfluenteError):
    """No run has that id or study, or several start with those digits."""


class IncompleteRunError(AfluenteError):
    """The records are not published yet."""


class ExpiredRunError(AfluenteError):
    """The records were published and are gone."""


class PastInflowsChangedError(AfluenteError):
    """The run was made from other initial inflows than the caller's."""


def incomplete(run_id: str, what: str) -> IncompleteRunError:
    return IncompleteRunError(
        f"Run {run_id} is incomplete: {what}. Open it with more patience if it is being "
        "published; otherwise publish the case again, which resumes it."
    )


def unreadable(run_id: str, topic: str) -> UnavailableError:
    return UnavailableError(
        f"Run {run_id} has records on {topic} that this schema registry cannot decode. "
        "Name the registry that it was published with."
    )


def expired(run_id: str, topics: str) -> ExpiredRunError:
    return ExpiredRunError(
        f"Run {run_id} has partly expired: records are gone from {topics}. Publish the case again to restore them."
    )
