"""Parses a corpus on Apache Spark, and prints what `valenz parse --format json` would.

    python examples/spark.py corpus.txt -g de --count > results.jsonl

Each worker needs `valenz` on the driver's PATH. The corpus is UTF-8, one sentence a line.
"""

import json
import os
import shlex
import sys
from collections.abc import Iterable, Iterator

from pyspark.sql import SparkSession


def main(corpus: str, *options: str) -> None:
    spark = SparkSession.builder.appName("valenz").getOrCreate()
    lines = spark.sparkContext.textFile(corpus)

    # Each partition's process counts lines from 1, so it needs the number of lines before it.
    sizes = lines.mapPartitions(lambda part: [sum(1 for _ in part)]).collect()

    def renumber(partition: int, results: Iterable[str]) -> Iterator[str]:
        before = sum(sizes[:partition])
        for result in map(json.loads, results):
            result["line"] += before
            yield json.dumps(result, ensure_ascii=False, separators=(",", ":"))

    # Status 1 and 3 concern single sentences. Anything else stops the job.
    parse = shlex.join(["valenz", "parse", "--format", "json", "--jobs", "1", *options])
    command = shlex.join(["sh", "-c", f"{parse}; case $? in 0|1|3) ;; *) exit 2;; esac"])
    piped = lines.pipe(command, env={"PATH": os.environ["PATH"]}, checkCode=True)
    results = piped.mapPartitionsWithIndex(renumber)

    # On a cluster, `results.saveAsTextFile(folder)` spares the driver.
    for result in results.toLocalIterator():
        print(result)
    spark.stop()


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
