import 'reflect-metadata';
import {
  Arg,
  Authorized,
  buildSchemaSync,
  Field,
  ID,
  type MiddlewareFn,
  ObjectType,
  Query,
  Resolver,
  UseMiddleware,
} from 'type-graphql';
import { tickets } from './data.js';

const OwnTenant: MiddlewareFn<{ user: { tenant: string } }> = async ({ context }, next) => {
  const result = await next();
  const isOwn = (row) => row?.tenant === context.user.tenant;
  return Array.isArray(result) ? result.filter(isOwn) : isOwn(result) ? result : null;
};

// `simpleResolvers` is the documented fast path. It turns guards off, so the guarded field opts out of it.
@ObjectType({ simpleResolvers: true })
class Project {
  @Field(() => ID) id!: string;
  @Field(() => String) name!: string;
}

@ObjectType({ simpleResolvers: true })
class Ticket {
  @Field(() => ID) id!: string;
  @Field(() => String) title!: string;
  @Field(() => Boolean) isOpen!: boolean;
  @Field(() => Project, { nullable: true, simple: false }) @UseMiddleware(OwnTenant) project?: Project;
}

@Resolver()
class Tickets {
  @Query(() => [Ticket]) @Authorized() @UseMiddleware(OwnTenant) tickets() {
    return tickets;
  }

  @Query(() => Ticket, { nullable: true }) @Authorized() @UseMiddleware(OwnTenant) ticket(
    @Arg('id', () => ID) id: string,
  ) {
    return tickets[Number(id)];
  }
}

export default buildSchemaSync({
  resolvers: [Tickets],
  validate: false,
  authChecker: ({ context }) => Boolean(context.user),
});
