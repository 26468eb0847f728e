graph [
  directed 1
  multigraph 1
  groupnetlayers "{&#34;gap&#34;: false, &#34;chemical&#34;: true}"
  node [ id 0 label "a" category "motor" sector 1 orbit 1 ]
  node [ id 1 label "b" sector 1 orbit 2 ]
  node [ id 2 label "c" sector 1 orbit 2 ]
  node [ id 3 label "d" sector 1 orbit 1 ]
  node [ id 4 label "=e" colour "red" sector 0 orbit 0 ]
  edge [ source 0 target 1 weight 2.0 layer "gap" ]
  edge [ source 1 target 2 weight 1.0 layer "gap" ]
  edge [ source 2 target 3 weight 3.0 layer "gap" ]
  edge [ source 1 target 0 weight 2.0 layer "gap" ]
  edge [ source 2 target 1 weight 1.0 layer "gap" ]
  edge [ source 3 target 2 weight 3.0 layer "gap" ]
  edge [ source 1 target 0 weight 1.0 layer "chemical" ]
  edge [ source 2 target 3 weight 1.0 layer "chemical" ]
]
