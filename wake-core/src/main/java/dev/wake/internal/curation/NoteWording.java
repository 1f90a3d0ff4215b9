package dev.wake.internal.curation;

import dev.wake.item.EntryKind;
import java.util.regex.Pattern;

/**
 * Tells from its wording what a note is. What is unclear stays an annotation, which binds no one.
 */
public final class NoteWording {
  private static final Pattern STATED =
      Pattern.compile(
          "(?i)\\b(?:decided|decision:|chose|settled on|going with|went with|agreed"
              + " (?:to|on)|opted|switch(?:ed|ing) to)(?!\\w)(?! (?:against|not to))");
  private static final Pattern REJECTED =
      Pattern.compile(
          "(?i)\\b(?:tried|rejected|rejecting|ruled out|gave up|abandoned|reverted|dead end|decided"
              + " (?:against|not to)|(?:did|does|wo|will)(?:n['’]?t| not)"
              + " (?:work|scale|help))\\b|^(?:don['’]?t|do not|avoid) (?:use|using|try)\\b");
  private static final Pattern IMPLIED =
      Pattern.compile(
          "(?i)^(?:use|using|prefer|adopt|choose)\\b|\\b(?:we(?: will|['’]ll| should| are going"
              + " to)|let['’]s|will) (?:use|keep|store|adopt|go with)\\b|\\bwe use\\b|\\binstead"
              + " of\\b");

  private NoteWording() {}

  private static final Pattern OPEN =
      Pattern.compile(
          "(?i)(?:n['’]t|\\bnot|\\bnever|\\byet to be|\\bto be) (?:yet |been"
              + " )*(?:decided|chosen|agreed|settled|tried)\\b|\\brejected by\\b|\\?$");

  public static EntryKind kindOf(String note) {
    String text = note.strip();
    if (OPEN.matcher(text).find()) {
      return EntryKind.ANNOTATION;
    } else if (STATED.matcher(text).find()) {
      return EntryKind.DECISION;
    } else if (REJECTED.matcher(text).find()) {
      return EntryKind.REJECTION;
    }
    return IMPLIED.matcher(text).find() ? EntryKind.DECISION : EntryKind.ANNOTATION;
  }
}
