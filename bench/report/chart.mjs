import { ratio } from './format.mjs'

const width = 880
const margin = 24
const headerHeight = 98
const footerHeight = 28
const rowHeight = 19
const barHeight = 13
const panelTitleHeight = 26
const panelGap = 22
const figureWidth = 40
// Longer bars are cut short, or the slowest peer would flatten all the others.
const longestBar = 3
const colours = { plugin: '#0b62c4', peer: '#b4bcc6', ink: '#1c2128', faint: '#59636e' }

const escapeXml = (content) => content.replaceAll('&', '&amp;').replaceAll('<', '&lt;')

function text(x, y, content, { size = 12, anchor = 'start', isBold = false, colour = colours.ink } = {}) {
  const style = `font-size="${size}" text-anchor="${anchor}" font-weight="${isBold ? 700 : 400}" fill="${colour}"`
  return `<text x="${x}" y="${y}" ${style}>${escapeXml(content)}</text>`
}

function drawBar({ label, value, isPlugin }, y, { left, unit }) {
  const end = left + Math.round(Math.min(value, longestBar) * unit)
  const textY = y + barHeight - 2
  const cut = `<path d="M${end - 16} ${y + barHeight + 1}l6 ${-barHeight - 2}" stroke="#fff" stroke-width="4"/>`
  return [
    text(left - figureWidth - 2, textY, label, { anchor: 'end', isBold: isPlugin }),
    `<rect x="${left}" y="${y}" width="${end - left}" height="${barHeight}" fill="${isPlugin ? colours.plugin : colours.peer}"/>`,
    ...(value > longestBar ? [cut] : []),
    text(left - 6, textY, ratio(value), { anchor: 'end', isBold: isPlugin }),
  ]
}

const heightOf = ({ bars }) => panelTitleHeight + bars.length * rowHeight + panelGap

function drawPanel({ title, bars }, { x, y, panelWidth, labelWidth }) {
  const left = x + labelWidth + figureWidth
  const right = x + panelWidth - panelGap
  const unit = (right - left) / longestBar
  const top = y + panelTitleHeight
  const baseline = `M${Math.round(left + unit)} ${top - 4}v${bars.length * rowHeight + 2}`
  return [
    text(x, y + 14, title, { size: 14, isBold: true }),
    ...bars.flatMap((bar, row) => drawBar(bar, top + row * rowHeight, { left, unit })),
    `<path d="${baseline}" stroke="${colours.ink}" stroke-dasharray="3 3"/>`,
  ]
}

function peerPanel(row) {
  const bars = [
    { label: 'fastify-binding', value: row.ratio, isPlugin: true },
    ...Object.entries(row.peers).map(([label, value]) => ({ label, value, isPlugin: false })),
  ]
  return { title: row.name, bars: bars.sort((a, b) => a.value - b.value) }
}

/** Draws the speed section: a panel for each workload that has peers, two abreast, and then one for all the rest. */
export function drawChart(rows, caption) {
  const hasPeers = (row) => Object.keys(row.peers).length > 0
  const fullWidth = width - 2 * margin
  const shapes = [
    text(margin, 36, 'Time from bytes to model (shorter is faster)', { size: 18, isBold: true }),
    text(margin, 58, "The dashed line, 1.00, is stock Fastify's parse and validate, which converts nothing.", {
      size: 13,
      colour: colours.faint,
    }),
    text(margin, 76, `Bars past ${longestBar} are cut short.`, { size: 13, colour: colours.faint }),
  ]

  let y = headerHeight
  const panels = rows.filter(hasPeers).map(peerPanel)
  for (const [index, panel] of panels.entries()) {
    const column = index % 2
    shapes.push(
      ...drawPanel(panel, { x: margin + (column * fullWidth) / 2, y, panelWidth: fullWidth / 2, labelWidth: 112 }),
    )
    if (column === 1 || index === panels.length - 1) y += heightOf(panel)
  }

  const bars = rows
    .filter((row) => !hasPeers(row))
    .map((row) => ({ label: row.name, value: row.ratio, isPlugin: true }))
  if (bars.length > 0) {
    const panel = { title: 'fastify-binding on other workloads', bars }
    shapes.push(...drawPanel(panel, { x: margin, y, panelWidth: fullWidth, labelWidth: 176 }))
    y += heightOf(panel)
  }

  const height = y + footerHeight
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="Helvetica, Arial, sans-serif">`,
    '<title>Time from bytes to model, against stock Fastify</title>',
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...shapes,
    text(margin, y + 8, caption, { colour: colours.faint }),
    '</svg>\n',
  ].join('\n')
}
