"""Released names for problems with setups, downtime and routes. Every problem honours those."""

from .batch_shop import BatchShop
from .flow_shop import FlowShop
from .job_shop import FlexibleJobShop

PlantShop = FlexibleJobShop
PlantFlowShop = FlowShop

__all__ = ["BatchShop", "PlantFlowShop", "PlantShop"]
