// Shows what a move changed: each sign that is new comes in after the one to its left.

const MOST = 400;

const tokensOf = (node: Element): HTMLElement[] =>
  [...node.querySelectorAll<HTMLElement>(".row .token")]
    .filter((token) => token.textContent?.trim())
    .slice(0, MOST);
export const signsOf = (node: Element): string[] =>
  tokensOf(node).map((token) => token.textContent ?? "");

/** The places in `after` that are outside a longest subsequence that it shares with `before`. */
function changes(before: string[], after: string[]): number[] {
  const shared = [...before, ""].map(() => new Uint16Array(after.length + 1));
  for (let i = before.length - 1; i >= 0; i--) {
    for (let j = after.length - 1; j >= 0; j--)
      shared[i][j] =
        before[i] === after[j]
          ? shared[i + 1][j + 1] + 1
          : Math.max(shared[i + 1][j], shared[i][j + 1]);
  }
  const found: number[] = [];
  for (let [i, j] = [0, 0]; j < after.length;) {
    if (before[i] === after[j]) [i, j] = [i + 1, j + 1];
    else if (i < before.length && shared[i + 1][j] >= shared[i][j + 1]) i++;
    else found.push(j++);
  }
  return found;
}

export function showChanges(before: string[], node: Element): void {
  const [tokens, places] = [tokensOf(node), changes(before, signsOf(node))];
  for (const [order, place] of places.entries()) {
    tokens[place].classList.add("changed");
    tokens[place].style.animationDelay = `${order * Math.min(70, 900 / places.length)}ms`;
  }
}
