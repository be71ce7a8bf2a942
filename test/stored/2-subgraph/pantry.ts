import { type Authorizer, type DataFetchingEnvironment, Entity, Field, GraphQLName, type ID, type Int, Loader, Query, RelayNode, Restrict, Row, where } from 'graphql-model-builder';
import { External, Key, Requires, Shareable } from 'graphql-model-builder/federation';

export class Cooks implements Authorizer {
  allow = ({ args }: DataFetchingEnvironment) => args.kitchen !== 'closed';
}

interface JarRow {
  id: ID;
  kitchen: string;
  label: string;
  isSecret: boolean;
}

const JARS: JarRow[] = [
  { id: '1', kitchen: 'north', label: 'Salt', isSecret: false },
  { id: '2', kitchen: 'north', label: 'Saffron', isSecret: true },
  { id: '3', kitchen: 'closed', label: 'Sugar', isSecret: false },
];

@Entity({ fields: { id: [GraphQLName('number')], kitchen: true, label: [Shareable] } })
@Restrict({ create: () => where<JarRow>({ isSecret: false }) })
@Key('number', { within: 'kitchen' })
@Key('label', { within: 'kitchen' })
@RelayNode({ within: 'kitchen' })
export class Jar extends Row<JarRow>() {}

@Entity
@Key('code', { stub: true })
export class Recipe {
  code!: string;
  @External grams?: Int;

  @Requires('grams') get jarsNeeded(): Int {
    return Math.ceil((this.grams ?? 0) / 500);
  }
}

export class Pantry {
  private readonly mark = '!';

  @Query jars(kitchen: string): JarRow[] {
    return JARS.filter((jar) => jar.kitchen === kitchen);
  }

  @Loader byNumber(ids: ID[]): (Jar | undefined)[] {
    return ids.map((id) => JARS.find((jar) => jar.id === id));
  }

  @Loader({ key: 'label' }) byLabel(labels: string[]): (Jar | undefined)[] {
    return labels.map((label) => JARS.find((jar) => jar.label === label));
  }

  @Field shouted(jar: Jar): string {
    return jar.label + this.mark;
  }
}
