local tk = import 'tk';

{
  chart: std.native('helmTemplate')('web', './chart', {
    calledFrom: std.thisFile,
    namespace: tk.env.spec.namespace,
    values: { replicas: 3, bytes: 1000000, banner: 'Open: yes\nClosed: no\n' },
    apiVersions: ['example.com/v2'],
    kubeVersion: '1.30.0',
  }),
  bare: std.native('helmTemplate')('api', 'chart', {
    calledFrom: std.thisFile,
    includeCrds: false,
    noHooks: true,
    nameFormat: '{{ print .metadata.namespace "/" (.kind | kebabcase) }}',
  }),
  overlay: std.native('kustomizeBuild')('overlay', { calledFrom: std.thisFile }),
}
