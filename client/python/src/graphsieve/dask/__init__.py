"""Collections beyond one machine: shards in a shared folder, built and searched by Dask's workers.

>>> drugs = graphsieve.dask.collection("/shared/drugs", client=Client("scheduler:8786"))
>>> drugs.ingest("/shared/zinc.smi.gz", shards=64)
>>> phenols = [hit.graph for hit in drugs.search(smarts="c1ccccc1[OH]")]
"""

from graphsieve._errors import import_extra as _import_extra

_import_extra("dask.distributed")

from graphsieve.dask._collection import ShardedCollection, collection  # noqa: E402

__all__ = ["ShardedCollection", "collection"]
