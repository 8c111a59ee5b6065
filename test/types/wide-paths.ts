// Listing every path of these types would take the compiler minutes.
import { sortBy } from 'ordkit';

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Entity = { id: number } & { [Name in `link${0 | 1 | 2 | 3}${Digit}`]: Entity };
interface Tree {
  id: number;
  parent?: Tree;
  children: Tree[];
}
declare const entities: Entity[];
declare const elements: HTMLElement[];
declare const trees: Tree[];

sortBy(entities, 'id');
sortBy(entities, 'link01.link39.id');
// @ts-expect-error the first step is always checked
sortBy(entities, 'link40.id');
sortBy(elements, ['style.color', 'dataset.rank', 'parentElement.id']);
sortBy(trees, 'children.0.parent.id');
// @ts-expect-error a narrow type has its steps checked
sortBy(trees, 'parent.parent.di');
