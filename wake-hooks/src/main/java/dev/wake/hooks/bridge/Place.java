package dev.wake.hooks.bridge;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;

/**
 * The network and the file system that this process sees. A bridge serves only callers that see the
 * same, so a container or a sandbox gets its own.
 */
record Place(String name, long procId) {
  private static final Path SELF = Path.of("/proc/self");
  private static final List<String> NAMESPACES = List.of("ns/net", "ns/mnt");

  static Place here() {
    try {
      Path byId = SELF.toRealPath();
      StringJoiner name = new StringJoiner("-");
      boolean comparable = true;
      for (String namespace : NAMESPACES) {
        name.add(Files.readSymbolicLink(SELF.resolve(namespace)).toString().replaceAll("\\D", ""));
        comparable &= Files.isSameFile(SELF.resolve(namespace), byId.resolve(namespace));
      }
      return new Place(
          name.toString(), comparable ? Long.parseLong(byId.getFileName().toString()) : 0);
    } catch (IOException | NumberFormatException e) {
      return new Place("host", 0);
    }
  }
}
