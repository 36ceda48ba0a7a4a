/** Making the SVG of the drawing libraries small, since notebooks are stored with their outputs. */
import type { Picture } from "../figure.ts";
import { INK } from "../theme.ts";
import { px } from "./frame.ts";

const POLYLINE = / d="M([-\d.,]+L[-\d.,L]+)(Z?)"/;
const RECTANGLE = /<rect x="([-\d.]+)" y="([-\d.]+)" width="([\d.]+)" height="([\d.]+)"(?: ?\/>|><\/rect>)/g;
const RECTANGLE_RUN = new RegExp(`(?:${RECTANGLE.source}){8,}`, "g");

/** Points such as `1,2L3,2` as a path of relative moves, in which moves along one line in one direction are joined. */
export function compactPolyline(points: string): string {
  const spots = points.split("L").map((point) => point.split(",").map(Number));
  const moves: [number, number][] = [];
  for (let i = 1; i < spots.length; i++) {
    const [dx, dy] = [px(spots[i][0] - spots[i - 1][0]), px(spots[i][1] - spots[i - 1][1])];
    const last = moves.at(-1);
    const straightOn = last && (dx === 0 || dy === 0) && Math.sign(dx) === Math.sign(last[0]) &&
      Math.sign(dy) === Math.sign(last[1]);
    if (straightOn) moves[moves.length - 1] = [px(last[0] + dx), px(last[1] + dy)];
    else if (dx !== 0 || dy !== 0) moves.push([dx, dy]);
  }
  return `M${spots[0]}${moves.map(([dx, dy]) => dy === 0 ? `h${dx}` : dx === 0 ? `v${dy}` : `l${dx},${dy}`).join("")}`;
}

function rectanglesAsPath(run: string): string {
  return `<path d="${run.replace(RECTANGLE, "M$1,$2h$3v$4h-$3z")}"/>`;
}

/** The SVG document that a library drew, as a picture with short coordinates and no styles that could leak. */
export function fromDocument(svg: string): Picture {
  const [root] = /<svg\b[^>]*>/.exec(svg) ?? [""];
  const size = (key: string): number => parseFloat(new RegExp(` ${key}="([^"]*)"`).exec(root)?.[1] ?? "0");
  const body = svg.slice(svg.indexOf(root) + root.length, svg.lastIndexOf("</svg>"))
    .replace(/<!--.*?-->|<style>.*?<\/style>/gs, "")
    .replace(/<[^>]+>|[^<]+/g, (part) => part[0] === "<" ? tidyTag(part) : part.replaceAll('"', "&quot;"))
    .replace(/>\n+</g, "><")
    .replace(
      /<path [^>]*>/g,
      (tag) => tag.replace(POLYLINE, (_, points, closed) => ` d="${compactPolyline(points)}${closed}"`),
    )
    .replace(RECTANGLE_RUN, rectanglesAsPath);
  return { width: size("width"), height: size("height"), body };
}

function tidyTag(tag: string): string {
  return tag
    .replace(/ (?:class|role|aria-[a-z]+|pointer-events|font-family|xml:space)="[^"]*"/g, "")
    .replace(
      / (?:d|points|transform|c?[xy][12]?|width|height)="[^"]*"/g,
      (attribute) => attribute.replace(/\d+\.\d{2,}(?:e-\d+)?/g, (number) => String(px(Number(number)))),
    )
    .replaceAll('"currentColor"', `"${INK.text}"`);
}
