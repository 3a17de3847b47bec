"""Released names for problems with setups, downtime and routes. Every problem honours those."""

from .kinds.batch_shop import BatchShop
from .kinds.flow_shop import FlowShop
from .kinds.job_shop import FlexibleJobShop

PlantShop = FlexibleJobShop
PlantFlowShop = FlowShop

__all__ = ["BatchShop", "PlantFlowShop", "PlantShop"]
