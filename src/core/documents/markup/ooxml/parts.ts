// The parts of a DOCX, XLSX or PPTX, and the relationships between them: ECMA-376, part 2.
import { type Package, resolvePart } from '../package.ts';
import type { References } from '../references.ts';
import { attribute, childrenNamed, type XmlNode } from '../xml.ts';
import type { TakeElement } from '../xml-parser.ts';

export interface Relationship {
  /** The last word of its type, such as `image`. */
  type: string;
  /** A part's name, or an address outside the package. */
  target: string;
  isExternal: boolean;
}

export interface Part {
  name: string;
  root: XmlNode | undefined;
  zip: Package;
  references: References;
  /** Follows the id in one of an element's attributes. */
  related(node: XmlNode | undefined, key?: string): Relationship | undefined;
  /** The names of the related parts of a type. */
  targets(type: string): string[];
  open(name: string | undefined, take?: TakeElement): Promise<Part>;
  /** Names each related part that has content and was never asked for. */
  skipUnused(): void;
}

// Looks, settings, and copies of what is read elsewhere.
const withoutContent =
  /^(?:\w*[sS]tyles\w*|\w*[sS]ettings|\w*Props|\w*[tT]heme\w*|font\w*|numbering|custom\w+|glossaryDocument|people|persons?|\w*[aA]uthors|comments(?:Ext\w+|Ids)|\w+Master|slide(?:Layout)?|calcChain|table|vmlDrawing|hyperlink|image|hdphoto|diagram\w+|tags|header|footer|pivot\w+|slicer\w*|timeline\w*|connections|externalLink|\w*[mM]etadata|rdRich\w+|rdArray|volatileDependencies|\w*Info|keyMap\w+|attached\w+|intelligence|xmlMaps|\w*[rR]evision\w*|usernames|[fF]eaturePropertyBag\w*|style-map|documenttasks|namedSheetView|media|wsSortMap)$/;
const friendlyNames = new Map(
  Object.entries({
    vbaProject: 'macros',
    control: 'ActiveX controls',
    ctrlProp: 'form controls',
    video: 'a video',
    audio: 'a sound',
    model3d: 'a 3D model',
    richValueRel: 'pictures in cells',
    subDocument: 'a linked subdocument',
    oleObject: 'an embedded object',
    package: 'an embedded document',
  }),
);

export async function openPart(
  zip: Package,
  references: References,
  name: string,
  take?: TakeElement,
): Promise<Part> {
  const listed = await zip.xml(name.replace(/[^/]*$/, '_rels/$&.rels'));
  const relationships = new Map(
    childrenNamed(listed, 'Relationship').map((node) => {
      const [given, isExternal] = [
        attribute(node, 'Target') ?? '',
        attribute(node, 'TargetMode') === 'External',
      ];
      const type = attribute(node, 'Type')?.split('/').at(-1) ?? '';
      return [
        attribute(node, 'Id'),
        { type, isExternal, target: isExternal ? given : resolvePart(name, given) },
      ];
    }),
  );
  const unused = new Set(relationships.values());
  return {
    name,
    root: await zip.xml(name, take),
    zip,
    references,
    related(node, key = 'id') {
      // An element may have an `id` of its own beside `r:id`.
      const id = Object.entries(node?.attributes ?? {}).find(([each]) => each.endsWith(`:${key}`))?.[1];
      const relationship = id === undefined ? undefined : relationships.get(id);
      if (relationship) unused.delete(relationship);
      return relationship;
    },
    targets(type) {
      const found = [...relationships.values()].filter((each) => each.type === type);
      for (const each of found) unused.delete(each);
      return found.map(({ target }) => target);
    },
    open: (other = '-', takeOther) => openPart(zip, references, other, takeOther),
    skipUnused() {
      for (const { type } of unused)
        if (!withoutContent.test(type))
          references.skip(friendlyNames.get(type) ?? `a part of the type ${type}`);
    },
  };
}

/** The address outside the document that a link leads to. */
export function addressOf(part: Part, link: XmlNode | undefined): string | undefined {
  const relationship = part.related(link);
  const anchor = attribute(link, 'anchor') ?? attribute(link, 'location');
  return relationship?.isExternal ? relationship.target + (anchor ? `#${anchor}` : '') : undefined;
}
