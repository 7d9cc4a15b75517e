package dev.authz.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;

/** Reads how much of the heap is live. */
final class Heap {
    private Heap() {}

    static long afterCollection() {
        System.gc();
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool ->
                        pool.getName().contains("Eden") ? 0 : pool.getUsage().getUsed())
                .sum();
    }
}
