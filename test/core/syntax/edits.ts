import assert from 'node:assert/strict';

/** Fails unless the edits are in order and apart. */
export function applyEdits(text, edits) {
  let [result, offset] = ['', 0];
  for (const edit of edits) {
    assert.ok(offset <= edit.start && edit.start <= edit.end && edit.end <= text.length);
    result += text.slice(offset, edit.start) + edit.text;
    offset = edit.end;
  }
  return result + text.slice(offset);
}
