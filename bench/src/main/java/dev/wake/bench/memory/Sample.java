package dev.wake.bench.memory;

/**
 * One case of a row.
 *
 * @param evidence what a reader needs to check the value
 */
record Sample(Row row, int value, String evidence) {
  static Sample of(Row row, boolean holds, String evidence) {
    return new Sample(row, holds ? 1 : 0, evidence);
  }

  boolean isMiss() {
    return row.form == Row.Form.SHARE ? value == 0 : row.form == Row.Form.RARE && value == 1;
  }
}
