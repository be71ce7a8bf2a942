// Written by "graphql-model-builder index". Do not edit or format it: run that command again.
import type { ModelIndex } from 'graphql-model-builder';
import * as m0 from './pantry.js';

const index: ModelIndex = {
  version: 2,
  modules: [
    m0,
  ],
  marks: [
    '',
    'row entity=type restrict key={"fields":"number","within":{"member":"kitchen","argument":"kitchen"},"stub":false,"resolvable":true} key={"fields":"label","within":{"member":"kitchen","argument":"kitchen"},"stub":false,"resolvable":true} relayNode={"within":{"member":"kitchen","argument":"kitchen"}} id:field id:name=number kitchen:field label:field label:shareable={}',
    'entity=type key={"fields":"code","stub":true,"resolvable":true} grams:external={} jarsNeeded:requires={"fields":"grams"}',
    'byLabel:loader=label byNumber:loader jars:query shouted:field',
  ],
  allowing: [0],
  model: [
    '{',
    '"modules":[',
    '{"kind":"tree","path":"pantry.ts","exports":["Cooks","Jar","Pantry","Recipe"]}],',
    '"classes":[',
    '{"name":"Cooks","at":{"file":"pantry.ts","line":0},"module":0,"export":"Cooks"},',
    '{"name":"Jar","at":{"file":"pantry.ts","line":0},"module":0,"export":"Jar"},',
    '{"name":"Recipe","at":{"file":"pantry.ts","line":0},"module":0,"export":"Recipe"},',
    '{"name":"Pantry","at":{"file":"pantry.ts","line":0},"module":0,"export":"Pantry"}],',
    '"authorizers":[',
    '{"folder":".","class":0}],',
    '"roots":{',
    '"query":[',
    '{"name":"jars","at":{"file":"pantry.ts","line":0},"type":{"kind":"list","of":{"kind":"named","name":"Jar"}},"source":{"kind":"root","class":3,"member":"jars","static":false,"parameters":[{"kind":"argument","name":"kitchen","at":{"file":"pantry.ts","line":0},"type":{"kind":"named","name":"String"}}],"authorizer":0,"mark":[3,2]}},',
    '{"name":"node","at":{"file":"pantry.ts","line":0},"description":"The object with this global id, or null.","type":{"kind":"named","name":"Node","nullable":"either"},"source":{"kind":"entrances","member":"node","parameters":[{"kind":"argument","name":"id","at":{"file":"pantry.ts","line":0},"type":{"kind":"named","name":"ID"}}]}},',
    '{"name":"nodes","at":{"file":"pantry.ts","line":0},"description":"The object for each global id, in order, or null.","type":{"kind":"list","of":{"kind":"named","name":"Node","nullable":"either"}},"source":{"kind":"entrances","member":"nodes","parameters":[{"kind":"argument","name":"ids","at":{"file":"pantry.ts","line":0},"type":{"kind":"list","of":{"kind":"named","name":"ID"}}}]}}],',
    '"mutation":[],',
    '"subscription":[]},',
    '"types":[',
    '{"kind":"object","name":"Jar","at":{"file":"pantry.ts","line":0},"class":1,"origins":[],"interfaces":["Node"],"fields":[{"name":"id","at":{"file":"pantry.ts","line":0},"type":{"kind":"named","name":"ID"},"source":{"kind":"globalId","member":"","type":"Jar","within":"kitchen"}},{"name":"number","at":{"file":"pantry.ts","line":0},"source":{"kind":"property","member":"id"},"type":{"kind":"named","name":"ID"}},"kitchen:String",{"name":"label","at":{"file":"pantry.ts","line":0},"directives":[[1,10]],"source":{"kind":"property","member":"label"},"type":{"kind":"named","name":"String"}},{"name":"shouted","at":{"file":"pantry.ts","line":0},"type":{"kind":"named","name":"String"},"source":{"kind":"extension","class":3,"member":"shouted","instance":true,"parameters":[{"kind":"subject"}],"authorizer":0}}],"keys":[{"fields":"number kitchen"},{"fields":"label kitchen"}]},',
    '{"kind":"interface","name":"Node","at":{"file":"pantry.ts","line":0},"origins":[],"interfaces":[],"fields":[{"name":"id","at":{"file":"pantry.ts","line":0},"type":{"kind":"named","name":"ID"},"source":{"kind":"globalId","member":"","type":"Node"}}],"isEntered":true},',
    '{"kind":"object","name":"Recipe","at":{"file":"pantry.ts","line":0},"class":2,"origins":[],"interfaces":[],"fields":["code:String",{"name":"grams","at":{"file":"pantry.ts","line":0},"directives":[[2,2]],"source":{"kind":"property","member":"grams"},"type":{"kind":"named","name":"Int","nullable":"undefined"}},{"name":"jarsNeeded","at":{"file":"pantry.ts","line":0},"directives":[[2,3]],"source":{"kind":"getter","member":"jarsNeeded"},"type":{"kind":"named","name":"Int"}}],"keys":[{"fields":"code"}]}],',
    '"loaders":[',
    '{"class":3,"member":"byNumber","instance":true,"parameters":[{"kind":"subject"}],"loads":1},',
    '{"class":3,"member":"byLabel","instance":true,"parameters":[{"kind":"subject"}],"loads":1,"key":"label"}],',
    '"converters":[],',
    '"directives":[],',
    '"schemaDirectives":[],',
    '"entrances":[',
    '{"via":"node","type":"Jar","field":{"name":"node","at":{"file":"pantry.ts","line":0},"type":{"kind":"named","name":"Jar","nullable":"either"},"source":{"kind":"root","class":1,"member":"node","static":true,"parameters":[],"authorizer":0,"mark":[1,5]}},"key":[{"name":"id","member":"id","type":{"kind":"named","name":"ID"}}],"within":{"name":"kitchen","member":"kitchen","type":{"kind":"named","name":"String"},"argument":"kitchen"},"finder":{"kind":"loader","loader":0}},',
    '{"via":"key","type":"Jar","field":{"name":"_entities","at":{"file":"pantry.ts","line":0},"type":{"kind":"named","name":"Jar","nullable":"either"},"source":{"kind":"root","class":1,"member":"_entities","static":true,"parameters":[],"authorizer":0,"mark":[1,3]}},"key":[{"name":"number","member":"id","type":{"kind":"named","name":"ID"}}],"within":{"name":"kitchen","member":"kitchen","type":{"kind":"named","name":"String"},"argument":"kitchen"},"finder":{"kind":"loader","loader":0}},',
    '{"via":"key","type":"Jar","field":{"name":"_entities","at":{"file":"pantry.ts","line":0},"type":{"kind":"named","name":"Jar","nullable":"either"},"source":{"kind":"root","class":1,"member":"_entities","static":true,"parameters":[],"authorizer":0,"mark":[1,4]}},"key":[{"name":"label","member":"label","type":{"kind":"named","name":"String"}}],"within":{"name":"kitchen","member":"kitchen","type":{"kind":"named","name":"String"},"argument":"kitchen"},"finder":{"kind":"loader","loader":1}},',
    '{"via":"key","type":"Recipe","field":{"name":"_entities","at":{"file":"pantry.ts","line":0},"type":{"kind":"named","name":"Recipe","nullable":"either"},"source":{"kind":"root","class":2,"member":"_entities","static":true,"parameters":[],"authorizer":0,"mark":[2,1]}},"key":[{"name":"code","member":"code","type":{"kind":"named","name":"String"}}],"required":[{"name":"grams","member":"grams","type":{"kind":"named","name":"Int","nullable":"undefined"}}],"finder":{"kind":"stub"}}]}',
  ],
};

export default index;
