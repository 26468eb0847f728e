"""What an edit is, in words. A count of edits means nothing to a reader without them."""

from ..network import Network, indexed

EDIT_OF_WEIGHT = "An edit adds or removes one unit of weight, so one link can take several edits."


def what_an_edit_is(edits: float, real: Network, ideal: Network) -> list[str]:
    """Return sentences that define an edit, and say why there can be more edits than links."""
    if not edits:
        return []
    layers = (*indexed(real).layers, *indexed(ideal).layers)
    if all(layer.unweighted for layer in layers):
        return ["An edit adds or removes one link."]
    if edits <= real.link_count:
        return [EDIT_OF_WEIGHT]
    more = f"That is how there can be more edits than the network has links ({real.link_count:,})."
    return [EDIT_OF_WEIGHT, more]
