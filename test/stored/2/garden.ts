import { AllowAll, Anyone, type Decimal, GraphQLIgnore, type ID, Id, type Int, type Json, type LocalDate, type Ref, Restrict, where } from 'graphql-model-builder';
import { Before, Column, Crud, type Many, Relation, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

@Table({ schema: 'garden' })
@Restrict({ create: () => where<FlowerBed>({ isSecret: false }) })
@Crud({ operations: ['read'] })
export class FlowerBed {
  id!: ID;
  @Column({ unique: true }) name!: string;
  @GraphQLIgnore isSecret = false;
  plants!: Many<Plant>;
}

@Table({ schema: 'garden' })
@Restrict(Anyone)
@Restrict(Anyone, { on: 'write' })
@Crud
export class Plant {
  @Id id!: number;
  light: 'sun' | 'shade' = 'sun';
  price?: Decimal;
  height?: number;
  seeds?: bigint;
  sownOn?: LocalDate;
  readonly changedAt?: Date;
  notes?: Json;
  colours?: string[];
  @Column({ version: true }) version!: Int;
  flowerBed?: Ref<FlowerBed>;
  @Relation({ write: ['connect'] }) visitors!: Many<Insect>;

  @Before('update') stamp() {
    Object.assign(this, { changedAt: new Date(0) });
  }
}

@Table({ schema: 'garden' })
@Restrict(Anyone)
export class Insect {
  @Column({ generated: false }) id!: string;
  plants!: Many<Plant>;
}
