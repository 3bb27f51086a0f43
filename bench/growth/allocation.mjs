import { GCProfiler, getHeapStatistics } from 'node:v8'

function bytesInUse() {
  const { used_heap_size: heap, external_memory: external } = getHeapStatistics()
  return heap + external
}

const bytesAt = ({ heapStatistics }) => heapStatistics.usedHeapSize + heapStatistics.externalMemory

/**
 * The heap and external bytes that `work` allocates: what is in use afterwards, plus what each collection on the way
 * freed. That bounds its peak, and unlike a sampled peak it does not depend on when the collector happens to run.
 */
export function bytesAllocatedBy(work) {
  globalThis.gc()
  const profiler = new GCProfiler()
  profiler.start()
  const before = bytesInUse()
  work()
  const after = bytesInUse()
  const { statistics } = profiler.stop()
  return statistics.reduce((sum, { beforeGC, afterGC }) => sum + bytesAt(beforeGC) - bytesAt(afterGC), after - before)
}
