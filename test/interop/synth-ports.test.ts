import { describe, expect, it, onTestFinished } from 'vitest';
import { EXAMPLE, POOLS, synthesize } from '../support/synth.ts';

describe('a network of 2G, 3G and 5G', () => {
  it('gets its own ports and no others, a lasting address for calls, and its certificate', async () => {
    const n50SecretArn = 'arn:aws:secretsmanager:eu-central-1:111122223333:secret:n50-AbC123';
    const { mme: _, ...pools } = POOLS;
    const { all, template, remove } = await synthesize({
      network: 'network',
      pools: Object.values(pools),
      n50SecretArn,
    });
    onTestFinished(remove);
    const inWords = (rules) =>
      rules.map(({ IpProtocol, ToPort, CidrIp = 'group' }) => `${IpProtocol} ${ToPort} ${CidrIp}`).sort();
    const [near, far] = EXAMPLE.mmes.ranges;
    const [connectors] = all('EC2::SecurityGroup', 'NetworkConnectors');
    expect(inWords(connectors.SecurityGroupEgress)).toEqual([
      `tcp 3452 ${far}`,
      'tcp 443 0.0.0.0/0',
      `tcp 48049 ${far}`,
      `tcp 8443 ${near}`,
    ]);
    expect(inWords(connectors.SecurityGroupIngress)).toEqual([`icmp 4 ${near}`, `icmp 4 ${far}`, `tcp 29518 ${near}`]);
    const [callers] = all('EC2::SecurityGroup', 'NetworkCallers');
    expect(inWords(callers.SecurityGroupIngress)).toEqual([`tcp 3452 ${far}`, `tcp 48050 ${near}`]);
    expect(inWords(all('EC2::SecurityGroupIngress'))).toEqual(['tcp 3452 group', 'tcp 48050 group']);

    expect(all('ElasticLoadBalancingV2::LoadBalancer')).toMatchObject([{ Scheme: 'internal' }]);
    expect(all('AutoScaling::AutoScalingGroup').map(({ TargetGroupARNs }) => TargetGroupARNs.length)).toEqual([2, 2]);
    expect(template.Outputs).toHaveProperty('CallAddress');
    const [{ Secrets }] = all('ECS::TaskDefinition')[0].ContainerDefinitions;
    expect(Secrets).toContainEqual({ Name: 'CBC_N50_KEY', ValueFrom: `${n50SecretArn}:key::` });
    expect(JSON.stringify(all('EC2::VPCEndpoint'))).toContain('secretsmanager');
  }, 300_000);
});
