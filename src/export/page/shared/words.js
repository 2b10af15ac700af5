// Puts boards and numbers into words.

/** @param {string | number} count @param {string} noun */
export const counted = (count, noun) => `${count} ${noun}${String(count) === "1" ? "" : "s"}`;

/** @param {string[]} stones */
export const written = (stones) => `(${stones.join(", ")})`;

/** Cuts the middle out of a text that has more than `most` characters. @param {string} text @param {number} most */
export function shortened(text, most) {
  const characters = [...text];
  if (characters.length <= most) return text;
  const end = Math.floor((most - 1) / 2);
  return `${characters.slice(0, most - 1 - end).join("")}…${characters.slice(-end).join("")}`;
}
