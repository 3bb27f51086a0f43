// A table is a list of rows of text, the first of them its head. Names align left and figures right.

export function textTable(table) {
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)))
  const pad = (cell, column) => (column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]))
  return table.map((row) => row.map(pad).join('  ').trimEnd()).join('\n')
}

export function markdownTable([head, ...rows]) {
  const alignments = head.map((_, column) => (column === 0 ? '---' : '---:'))
  return [head, alignments, ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')
}
