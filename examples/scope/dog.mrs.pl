% Every dog probably chases a cat. 6 readings.
psoa(h0,e2,
  [rel('_every_q',h4,[attrval('ARG0',x3),attrval('RSTR',h5),attrval('BODY',h6)]),
   rel('_dog_n_1',h7,[attrval('ARG0',x3)]),
   rel('_probable_a_1',h1,[attrval('ARG0',i8),attrval('ARG1',h9)]),
   rel('_chase_v_1',h10,[attrval('ARG0',e2),attrval('ARG1',x3),attrval('ARG2',x11)]),
   rel('_a_q',h12,[attrval('ARG0',x11),attrval('RSTR',h13),attrval('BODY',h14)]),
   rel('_cat_n_1',h15,[attrval('ARG0',x11)])],
  hcons([qeq(h0,h1),qeq(h5,h7),qeq(h9,h10),qeq(h13,h15)]))
