import { AllowAll, type Int, Query } from 'graphql-model-builder';
import { Column, Table } from 'graphql-model-builder/database';

@Table({ index: [[{ missing: 'desc' }]] })
export class Unknown { // ! invalid-table missing is no column
  id!: Int;
}

@Table({ unique: [{ members: ['rank'], ignoreCase: true }] })
export class Caseless { // ! invalid-table ignoreCase needs
  id!: Int;
  rank!: Int;
}

@Table({ unique: [{ members: ['rank'], where: 'rank > 0', deferrable: true }] })
export class Deferred { // ! invalid-table Only a plain unique list
  id!: Int;
  rank!: Int;
}

@Table({ index: [{ members: ['name'], where: { name: { contains: 'a' } } }] })
export class Patterned { // ! invalid-table write it as SQL
  id!: Int;
  name!: string;
}

@Table
export class Renamed { // ! invalid-table the same was
  id!: Int;
  @Column({ was: 'name' }) first!: string;
  @Column({ was: 'name' }) last!: string;
  @Column({ computed: 'id * 2', fill: '1' }) twice!: Int; // ! invalid-table is computed
}

@Table({ schema: 's'.repeat(64) })
export class Long { // ! invalid-table 63 bytes
  id!: Int;
}

@Table({ key: ['digest'], generated: false })
export class Blob { // ! invalid-table in its key
  digest!: Uint8Array;
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
