package dev.wake.bench.memory;

/** A row of the table. */
enum Row {
  REQUEST("The next briefing quotes the request", "0.95", Form.SHARE),
  OUTCOME("It quotes the outcome, of a session that edited files", "0.95", Form.SHARE),
  LAST_ANSWER("It quotes that session's very last answer", "", Form.SHARE),
  BYTES("Median briefing, in bytes", "at most 3,500", Form.MEDIAN),
  FILES("The session opens one of the first five files named", "0.70", Form.SHARE),
  LAST_EDITED("It opens one of the last five edited (a baseline)", "", Form.SHARE),
  REMINDED("First prompts get a reminder", "", Form.SHARE),
  FOREIGN("Another project's first prompts get a reminder", "at most 0.15", Form.RARE),
  FAILING("Failing checks with exit 0 are seen", "0.95", Form.SHARE),
  PASSING("Passing checks are taken for failures", "at most 0.01", Form.RARE),
  EXITED("Checks that exit with an error are seen (a control)", "", Form.SHARE),
  DOUBTFUL("Checks with exit 0 that are left out as doubtful", "", Form.RARE),
  KEEPERS("Keepers that an item of at most 600 characters quotes", "0.35", Form.SHARE),
  ITEMS("Mean items a session", "at most 2", Form.MEAN);

  /** How a row's samples are summed up. */
  enum Form {
    /** The share of samples that are 1, where a 0 is a miss. */
    SHARE,
    /** The same, where a 1 is a miss. */
    RARE,
    MEAN,
    MEDIAN
  }

  final String measure;
  final String target;
  final Form form;

  Row(String measure, String target, Form form) {
    this.measure = measure;
    this.target = target;
    this.form = form;
  }
}
