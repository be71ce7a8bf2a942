import { AllowAll, Anyone, type Decimal, GraphQLIgnore, type ID, Id, type Int, type Json, type LocalDate, type Ref, Restrict, where } from 'graphql-model-builder';
import { Column, Crud, type Many, Relation, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

export enum Grade {
  FINE = 'fine',
  ROUGH = "it's rough",
}

export enum Floor {
  GROUND = 0,
  FIRST = 1,
}

/** Every type of column, alone and as a list. */
@Table({ schema: 'depot' })
@Restrict({ create: () => where<Sample>({ isSecret: false }) })
@Restrict(Anyone, { on: 'write' })
@Crud({ operations: ['read', 'create', 'watch'] })
export class Sample {
  id!: ID;
  text!: string;
  code!: ID;
  count!: Int;
  ratio!: number;
  serial!: bigint;
  price!: Decimal;
  isDry!: boolean;
  takenAt!: Date;
  dueOn!: LocalDate;
  grade!: Grade;
  floor!: Floor;
  side!: 'left' | 'right';
  notes!: Json;
  texts!: string[];
  codes!: ID[];
  counts!: Int[];
  ratios!: number[];
  serials!: bigint[];
  prices!: Decimal[];
  flags!: boolean[];
  times!: Date[];
  days!: LocalDate[];
  grades!: Grade[];
  documents!: Json[];
  gaps!: (string | null)[];
  omitted?: string;
  cleared!: string | null;
  @Column({ name: 'Old Name' }) renamed!: string;
  @GraphQLIgnore isSecret = false;
  site?: Ref<Site>;
}

export abstract class Dated {
  @Column({ default: 'now()' }) madeAt!: Date;
}

/** Every default, and every option of a column. */
@Table({ schema: 'depot', name: 'crates', unique: [['aisle', 'line2']], index: [['line2', 'weight']] })
@Restrict(Anyone)
export class Crate extends Dated {
  @Id id!: number;
  aisle = "it's A";
  line2: Int = -2;
  weight = 1.5;
  isOpen = true;
  grade: Grade = Grade.ROUGH;
  floor: Floor = Floor.FIRST;
  marks: string[] = ['a "b"', 'c'];
  none: Int[] = [];
  packedAt = new Date();
  @Column({ type: 'varchar(8)', unique: true }) barcode?: string;
  @Column({ type: 'numeric(8, 2)', index: true }) worth?: Decimal;
  @Column({ generated: true }) ticket!: Int;
  @Column({ generated: true }) token!: ID;
  @Column({ version: true }) version!: Int;
  @Column({ name: 'a_name_so_long_that_its_check_cannot_be_called_after_it_at_all' }) long?: Grade;
  @Column(false) scratch?: string;
  private secret?: string;

  site!: Ref<Site>;
  @Relation({ onDelete: 'set null' }) parent?: Ref<Crate>;
  @Relation({ inverse: 'parent' }) children!: Many<Crate>;
  @Relation({ inverse: 'crate' }) seal?: Ref<Seal>;
  @Relation({ by: ['siteId', 'shelfNumber'], onDelete: 'set null' }) shelf?: Ref<Shelf>;
  siteId!: ID;
  shelfNumber?: Int;
  pages!: Many<HTMLPage>;
}

/** A generated uuid. */
@Table({ schema: 'depot' })
@Restrict(Anyone)
export class Site {
  id!: ID;
  @Column({ unique: true }) postcode!: string;
  crates!: Many<Crate>;
  @Relation({ through: { schema: 'depot', table: 'route', from: 'from_id', to: 'to_id' } }) neighbours!: Many<Site>;
  @Relation({ through: { schema: 'depot', table: 'visit', from: 'site_id', to: 'driver' } }) visitors!: Many<Driver>;
}

/** A composite key, and a join table that holds one. */
@Table({ schema: 'depot', key: ['siteId', 'number'] })
@Restrict(Anyone)
export class Shelf {
  siteId!: ID;
  number!: Int;
  @Relation({ onDelete: 'cascade' }) site!: Ref<Site>;
  drivers!: Many<Driver>;
}

/** One-to-one, and a generated bigint. */
@Table({ schema: 'depot' })
@Restrict(Anyone)
export class Seal {
  id!: bigint;
  @Relation({ onDelete: 'cascade' }) crate!: Ref<Crate>;
}

/** A key that is given, and a reference to what is no key. */
@Table({ schema: 'depot', key: ['licence'], generated: false })
@Restrict(Anyone)
export class Driver {
  licence!: string;
  @Column({ name: 'home' }) homePostcode?: string;
  @Relation({ by: 'homePostcode', references: 'postcode', onDelete: 'restrict' }) home?: Ref<Site>;
  shelves!: Many<Shelf>;
}

/** A join table that has a class. */
@Table({ schema: 'depot' })
@Restrict(Anyone)
export class Visit {
  @Column({ generated: false }) id!: Int;
  site!: Ref<Site>;
  @Column({ name: 'driver' }) driverId!: string;
  driver!: Ref<Driver>;
}

/** The connection's own schema, and a generated string. */
@Table
@Restrict(Anyone)
export class HTMLPage {
  id!: string;
  crates!: Many<Crate>;
}

/** A table whose class extends that of another. */
@Table({ schema: 'depot' })
export class WaxSeal extends Seal {
  colour!: string;
}
