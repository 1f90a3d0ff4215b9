package dev.wake.hooks.transcript;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What an import has read so far. */
final class Tally {
  final Set<String> sessions = new HashSet<>();
  final Set<String> codexPrompts = new HashSet<>();
  final List<String> warnings = new ArrayList<>();
  long files;
  long toolCalls;
  long hostedCalls;
  long skippedLines;
}
