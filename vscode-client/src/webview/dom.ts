/** Builds elements. A string child is always a text node, so a label can never become markup. */

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return build(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(
  attributes: Attributes,
  onClick: () => void,
  ...children: Child[]
): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", onClick);
  return element;
}

/** Replaces the children. The keyboard focus stays on the element with the same `data-key`. */
export function fill(parent: Element, ...children: Child[]): void {
  const key = document.activeElement?.getAttribute("data-key");
  parent.replaceChildren(...children.filter(isPresent));
  if (key && document.hasFocus()) {
    const successor = parent.querySelector<HTMLElement>(`[data-key="${CSS.escape(key)}"]`);
    successor?.focus({ preventScroll: true });
  }
}

function build<Built extends Element>(
  element: Built,
  attributes: Attributes,
  children: Child[],
): Built {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  element.append(...children.filter(isPresent));
  return element;
}

function isPresent(child: Child): child is Node | string {
  return Boolean(child);
}
