{
  apiVersion: 'tanka.dev/v1alpha1',
  kind: 'Environment',
  metadata: { name: 'inline' },
  spec: { namespace: 'retail' },
  data: std.native('kustomizeBuild')('../shop/overlay', { calledFrom: std.thisFile }),
}
