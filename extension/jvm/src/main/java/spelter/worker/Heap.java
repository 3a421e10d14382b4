package spelter.worker;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Gives memory back to the system, and keeps the compilers warm. */
final class Heap {
  /** Sizes of the heap, in bytes. */
  record Result(long before, long after) {}

  private Heap() {}

  /** The ratios that make a collector shrink the heap would also slow a build, so they hold only for this moment. */
  static Result shrink() {
    long before = Runtime.getRuntime().totalMemory();
    var options = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    var least = options.getVMOption("MinHeapFreeRatio");
    var most = options.getVMOption("MaxHeapFreeRatio");
    options.setVMOption(least.getName(), "0");
    options.setVMOption(most.getName(), "20");
    System.gc();
    options.setVMOption(most.getName(), most.getValue());
    options.setVMOption(least.getName(), least.getValue());
    return new Result(before, Runtime.getRuntime().totalMemory());
  }
}
